description: Classes that implement Comparable
examples: Example.java
