description: Imports whose name contains log4j
examples: Example.java
