description: Public fields with a name that ends in "cash"
examples: Example.java
