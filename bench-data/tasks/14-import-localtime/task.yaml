description: Import declarations for LocalTime
examples: Example.java
