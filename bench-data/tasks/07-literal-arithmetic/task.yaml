description: Arithmetic operations in which both operands are literals
examples: Example.java
