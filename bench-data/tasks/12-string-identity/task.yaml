description: Places where == compares one String with another String
examples: Example.java
