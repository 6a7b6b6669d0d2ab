description: For loops whose condition is a boolean literal
examples: Example.java
