description: Methods that take a Log4jUtils as a parameter
examples: Example.java
