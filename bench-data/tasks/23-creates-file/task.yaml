description: Methods that instantiate a File
examples: Example.java
