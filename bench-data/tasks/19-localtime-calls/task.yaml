description: Calls to the method localtime
examples: Example.java
