description: Casts that are downcasts
examples: Example.java
