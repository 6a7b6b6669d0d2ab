description: Variables of type float with "cash" somewhere in their name
examples: Example.java
