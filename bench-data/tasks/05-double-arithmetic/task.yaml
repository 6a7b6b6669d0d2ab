description: Arithmetic operations that have an operand of type double
examples: Example.java
