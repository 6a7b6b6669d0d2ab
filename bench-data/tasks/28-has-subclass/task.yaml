description: Classes that are extended by another class
examples: Example.java
