description: Find methods that are mutually recursive
examples: Example.java
