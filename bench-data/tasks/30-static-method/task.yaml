description: Classes that declare at least one static method
examples: Example.java
