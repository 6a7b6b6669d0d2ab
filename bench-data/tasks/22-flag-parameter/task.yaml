description: Methods in which a boolean parameter is the condition of an if statement
examples: Example.java
