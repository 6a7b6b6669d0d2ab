description: Comparisons of a variable with a boolean literal
examples: Example.java
