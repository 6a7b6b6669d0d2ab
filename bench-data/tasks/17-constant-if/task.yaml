description: If statements whose condition is just a boolean literal
examples: Example.java
