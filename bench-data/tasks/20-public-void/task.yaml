description: Methods that are public and return void
examples: Example.java
