description: Classes that have a main method
examples: Example.java
