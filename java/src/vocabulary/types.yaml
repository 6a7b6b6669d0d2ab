# Types, and how they relate.

- edge: type
  is: has_type(X, Y)
  nouns: type, static/declared/data/result type, class ~2
  price: 2
  traits: [single, transparent]
- attribute: type_name
  is: has_type(X, Type), has_name(Type, Y)
  nouns: type name
  price: 0
  reads: of type
- attribute: generic_type
  is: has_generic_type(X, Y)
  nouns: full type, parameterized type ~2
- edge: return_type
  is: has_return_type(X, Y)
  nouns: return type, result type, return ~1, result ~1, return value ~2, type ~2
  verbs: return, give, give back, yield ~1, produce
  price: 2
  traits: [single, transparent, remote]
- edge: type_argument
  is: has_type_argument(X, Y)
  nouns: type argument, generic argument, element type ~1, type parameter ~2
  adjectives: parameterized, generic ~1
  prepositions: <, of ~2
  price: 7
  traits: [remote]
- edge: first_type_argument
  is: type_argument_at(X, 0, Y)
  nouns: first type argument, key type, key
  traits: [single]
- edge: second_type_argument
  is: type_argument_at(X, 1, Y)
  nouns: second type argument, value type
  traits: [single]
- edge: component_type
  is: has_component_type(X, Y)
  nouns: component type, element type, element ~1
  prepositions: of
  price: 3
  traits: [single]
- edge: bound
  is: has_bound(X, Y)
  nouns: bound, upper bound, extends bound/clause ~1
  adjectives: bounded
  verbs: extend ~1, bounded by
  price: 6
  traits: [remote]
- edge: lower_bound
  is: has_lower_bound(X, Y)
  nouns: lower bound, super bound, super ~1
  adjectives: lower bounded
  traits: [single]

# Inheritance

- edge: is_a
  is: type(Y), (X = Y; subtype_of(X, Y))
  verbs: assignable to, compatible with
  price: 5
  reads: is or is a subtype of
  traits: [transparent]
  back:
    reads: is or is a supertype of
- edge: subtype_of
  is: type_declaration(X), subtype_of(X, Y)
  nouns: supertype, ancestor, super type, superclass ~1, super class ~1, base class/type ~1, parent class ~1
  verbs: inherit, inherit from, derive from, derived from, descend from, subclass, extend ~2, implement ~2, specialize
  reads: is a subtype of
  back:
    nouns: subtype, subclass, sub class/type, descendant, derived class/type, child class, implementation, implementor, implementer, subinterface
    price: 9
    reads: is a supertype of
- edge: direct_subtype_of
  nouns: direct supertype
  verbs: extend ~1, implement ~1
  reads: directly extends or implements
  back:
    nouns: direct subtype/subclass
    reads: is directly extended or implemented by
- edge: extends
  nouns: superclass, super class, base class, parent class, superinterface, super interface, extends clause
  verbs: extend
  price: 5
  reads: extends
  traits: [remote]
  back:
    reads: is extended by
- edge: implements
  nouns: implemented interface, interface ~2, implements clause
  verbs: implement
  price: 5
  reads: implements
  traits: [remote]
  back:
    reads: is implemented by
- edge: permits
  nouns: permitted subtype/subclass, permits clause
  verbs: permit
  reads: permits
  traits: [remote]

# Kinds of type

- kind: type
  nouns: type
- kind: type_reference
  nouns: type reference, type use, type ~3, class name ~2
- kind: wildcard
  nouns: wildcard, wildcard type, wildcard type argument
- kind: inferred_type
  nouns: var ~1, inferred type
- kind: declared_with_var
  is: has_type_reference(X, Reference), inferred_type(Reference)
  adjectives: declared with var, var, implicitly typed
- kind: raw
  is: has_type(X, Type), has_type_parameter(Type, _), !has_type_argument(X, _), !has_generic_type(X, _)
  adjectives: raw, raw type
- kind: primitive_type
  nouns: primitive type, primitive, primitive value
  price: 9
- kind: reference_type
  is: type(X), !primitive_type(X), !void_type(X), !null_type(X)
  nouns: reference type, object type, reference ~2
- kind: void_type
  nouns: void type, void
  price: 8
- kind: returns_nothing
  is: has_return_type(X, Type), void_type(Type)
  adjectives: void ~3
  verbs: return nothing, return no value
- kind: array_type
  nouns: array type, array
  price: 9
- kind: multidimensional_array_type
  is: has_component_type(X, Row), array_type(Row)
  adjectives: multidimensional, multi dimensional, two dimensional ~1, 2d ~1, jagged
- kind: two_dimensional_array_type
  is: has_component_type(X, Row), has_component_type(Row, Cell), !array_type(Cell)
  adjectives: two dimensional, 2d, 2 dimensional
- kind: string_type
  is: has_name(X, "String"), type(X)
  nouns: string type, string, string value
- kind: boolean_type
  is: has_name(X, "boolean"), type(X)
  nouns: boolean type, boolean, boolean value, bool, flag ~2
- kind: char_type
  is: has_name(X, "char"), type(X)
  nouns: char type, char, character
- kind: byte_type
  is: has_name(X, "byte"), type(X)
  nouns: byte type, byte
- kind: short_type
  is: has_name(X, "short"), type(X)
  nouns: short type, short
- kind: int_type
  is: has_name(X, "int"), type(X)
  nouns: int type, int, integer, int/integer value
- kind: long_type
  is: has_name(X, "long"), type(X)
  nouns: long type, long, long value
- kind: float_type
  is: has_name(X, "float"), type(X)
  nouns: float type, float, float value
- kind: double_type
  is: has_name(X, "double"), type(X)
  nouns: double type, double, double value
- kind: any_boolean_type
  is: type(X), has_name(X, N), (N = "boolean"; N = "Boolean")
  nouns: boolean or Boolean type, boolean ~1, boolean type ~1
- kind: any_char_type
  is: type(X), has_name(X, N), (N = "char"; N = "Character")
  nouns: char or Character type, char ~1, character ~1
- kind: any_int_type
  is: type(X), has_name(X, N), (N = "int"; N = "Integer")
  nouns: int or Integer type, int ~1, integer ~1, int type ~1
- kind: any_long_type
  is: type(X), has_name(X, N), (N = "long"; N = "Long")
  nouns: long or Long type, long ~1, long type ~1
- kind: any_float_type
  is: type(X), has_name(X, N), (N = "float"; N = "Float")
  nouns: float or Float type, float ~1, float type ~1
- kind: any_double_type
  is: type(X), has_name(X, N), (N = "double"; N = "Double")
  nouns: double or Double type, double ~1, double type ~1
- kind: integral_type
  is: primitive_type(X), has_name(X, N), (N = "int"; N = "long"; N = "short"; N = "byte")
  nouns: integral type, integral, integer type, integer ~1, whole number
- kind: floating_type
  is: primitive_type(X), has_name(X, N), (N = "float"; N = "double")
  nouns: floating point type, floating point, floating point number/value, float ~2, real number
- kind: numeric_type
  is: primitive_type(X), !has_name(X, "boolean"), !has_name(X, "char")
  nouns: numeric type, numeric, numeric value, number
- kind: boxed_type
  is: type(X), has_name(X, N), (N = "Integer"; N = "Long"; N = "Short"; N = "Byte"; N = "Character"; N = "Boolean"; N = "Float"; N = "Double")
  nouns: boxed type, boxed, boxed primitive, wrapper, wrapper/box type/class, primitive wrapper
- kind: collection_type
  is: type(X), (has_name(X, "Collection"); subtype_of(X, Super), has_name(Super, "Collection"))
  nouns: collection type, collection
- kind: list_type
  is: type(X), (has_name(X, "List"); subtype_of(X, Super), has_name(Super, "List"))
  nouns: list type, list
- kind: map_type
  is: type(X), (has_name(X, "Map"); subtype_of(X, Super), has_name(Super, "Map"))
  nouns: map type, map
- kind: exception_type
  is: type(X), has_name(X, N), (N = "Throwable"; subtype_of(X, Super), has_name(Super, "Throwable"); unresolved(X), (ends(N, "Exception"); ends(N, "Error")))
  nouns: exception type, exception, exception class, throwable
- kind: unchecked_exception_type
  is: type(X), (has_name(X, N); subtype_of(X, Super), has_name(Super, N)), (N = "RuntimeException"; N = "Error")
  nouns: unchecked exception type, unchecked/runtime exception
- kind: checked_exception_type
  is: subtype_of(X, Top), has_name(Top, "Throwable"), !has_name(X, "RuntimeException"), !has_name(X, "Error"), !(subtype_of(X, Super), (has_name(Super, "RuntimeException"); has_name(Super, "Error")))
  nouns: checked exception type, checked exception
- kind: serializable_type
  is: subtype_of(X, Super), has_name(Super, "Serializable")
  adjectives: serializable

