description: Increments of a float
examples: Example.java
