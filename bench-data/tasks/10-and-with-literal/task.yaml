description: Logical AND expressions where one operand is a boolean literal
examples: Example.java
