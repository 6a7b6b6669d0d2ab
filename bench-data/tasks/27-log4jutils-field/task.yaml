description: Classes that declare a field of type Log4jUtils
examples: Example.java
