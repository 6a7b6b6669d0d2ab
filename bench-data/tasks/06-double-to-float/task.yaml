description: Casts that turn a double into a float
examples: Example.java
