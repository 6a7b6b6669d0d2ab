description: Places where an ArrayList is instantiated
examples: Example.java
