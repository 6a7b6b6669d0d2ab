description: Classes with "User" in their name that declare a method named "login"
examples: Example.java
