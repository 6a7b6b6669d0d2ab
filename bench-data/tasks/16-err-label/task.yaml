description: Statements labeled "err"
examples: Example.java
