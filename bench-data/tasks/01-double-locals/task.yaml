description: Find each local variable that is declared as a double
examples: Example.java
