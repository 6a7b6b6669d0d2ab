description: Methods that override a method of a superclass
examples: Example.java
