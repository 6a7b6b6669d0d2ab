description: Every field that is declared public
examples: Example.java
