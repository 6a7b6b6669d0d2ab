# Types, members and variables as they are declared.

- kind: declaration
  nouns: declaration, definition
  verbs: declare ~2, define ~2
- kind: type_declaration
  nouns: type declaration, type definition, class ~2, type ~1
  price: 10
- kind: class
  nouns: class, class declaration/definition
  price: 8
- kind: interface
  nouns: interface, interface declaration/type
  price: 8
- kind: functional_interface
  is: interface(X), has_member(X, M), method(M), has_modifier(M, "abstract"), !(has_member(X, Other), method(Other), has_modifier(Other, "abstract"), Other != M)
  nouns: functional interface
- kind: enum
  nouns: enum, enumeration, enum declaration/type/class, enumerated type
  price: 8
- kind: record
  nouns: record, record declaration/type/class
  price: 8
- kind: annotation_type
  nouns: annotation type, annotation declaration/interface/definition, annotation type declaration, annotation ~2
  price: 8
- kind: anonymous_class
  nouns: anonymous class, anonymous inner class, anonymous subclass/type/implementation, anonymous ~1
  price: 9
- edge: anonymous_class
  is: has_anonymous_class(X, Y)
  nouns: class body, anonymous class ~1, body ~1
  adjectives: anonymous ~1
  price: 5
  traits: [single]
  back:
    price: 6
- kind: top_level_type
  adjectives: top level, toplevel, outermost
  price: 9
- kind: nested_type
  adjectives: nested, member ~1, inner ~2
  price: 9
- kind: inner_class
  adjectives: inner
- kind: local_type
  adjectives: local
  price: 9

# Members

- edge: member
  is: has_member(X, Y)
  nouns: member
  verbs: declare, define, contain, include, provide, offer, expose, own, implement ~2, override ~3
  price: 4
  reads: declares
  back:
    nouns: declaring/owning class/type, owner
    prepositions: in, of, inside, within, from ~1, on ~2
    verbs: belong to
    price: 5
- kind: member
  is: has_member(_, X)
  nouns: member
- edge: overriding_member
  is: method(Y), has_member(X, Y), overrides(Y, _)
  verbs: override, redefine
  reads: overrides
- kind: callable
  nouns: method or constructor, callable, method ~2, function ~2
  price: 10
- kind: method
  nouns: method, function, method declaration/definition, routine, procedure, operation ~3, member function
  price: 8
- kind: constructor
  nouns: constructor, ctor, constructor declaration
  price: 8
- kind: compact_constructor
  adjectives: compact
- kind: default_constructor
  is: constructor(X), !has_parameter(X, _)
  nouns: no-argument constructor, default/nullary/noarg constructor, no/zero arg/args/argument constructor
- kind: copy_constructor
  is: constructor(X), has_member(Type, X), parameter_type_at(X, 0, Type), !parameter_type_at(X, 1, _)
  nouns: copy constructor
- kind: getter
  is: method(X), has_name(X, N), (starts(N, "get"); starts(N, "is")), !has_parameter(X, _)
  nouns: getter, getter method, accessor, accessor method
- kind: setter
  is: method(X), has_name(X, N), starts(N, "set"), has_parameter(X, _)
  nouns: setter, setter method, mutator
- kind: finalizer
  is: method(X), has_name(X, "finalize"), !has_parameter(X, _)
  nouns: finalizer
- kind: initializer_block
  nouns: initializer block, initializer ~1, initialization/init block, block ~2
  price: 8
- kind: recursive
  is: calls(X, X)
  adjectives: recursive, self recursive
  verbs: recurse
- kind: mutually_recursive
  is: calls(X, Other), calls(Other, X), X != Other
  adjectives: mutually recursive, indirectly recursive
  verbs: call each other, call one another
- kind: recursive_call
  is: invokes(X, M), enclosing_callable(X, M)
  adjectives: recursive, recursively
- edge: calls
  nouns: callee ~1
  verbs: call ~7, invoke ~7
  reads: calls
  back:
    nouns: caller ~1
    reads: is called by
- edge: overrides
  verbs: override, redefine, implement ~1
  adjectives: overriding
  nouns: overridden method ~3
  price: 7
  reads: overrides
  back:
    nouns: override, overrider
    adjectives: overridden
    price: 8
    reads: is overridden by
- edge: overloads
  is: has_member(Type, X), method(X), has_name(X, Name), has_member(Type, Y), method(Y), has_name(Y, Name), X != Y
  nouns: overload
  verbs: overload
  adjectives: overloaded
  reads: overloads
  back:
    reads: overloads
- edge: throws
  nouns: declared exception, throws clause/declaration, throws, thrown exception, exception ~3
  verbs: throw, declare ~1, list ~1, declare to throw, declare throwing, declare that they/it throw, declared to throw
  price: 5
  reads: declares that it throws
  traits: [remote]
  back:
    reads: is declared as thrown by

# Variables

- kind: variable
  nouns: variable, variable declaration, var ~2
  price: 10
- kind: field
  nouns: field, field declaration/variable, member variable/field, attribute, data member, property ~1
  price: 8
- kind: instance_field
  is: field(X), !has_modifier(X, "static")
  nouns: instance field, instance variable
- kind: static_field
  is: field(X), has_modifier(X, "static")
  nouns: static field ~1, class variable, global variable, global
- kind: instance_method
  is: method(X), !has_modifier(X, "static")
  nouns: instance method
- kind: static_initializer
  is: initializer_block(X), has_modifier(X, "static")
  nouns: static initializer, static block, class initializer
- kind: instance_initializer
  is: initializer_block(X), !has_modifier(X, "static")
  nouns: instance initializer, instance initializer block
- kind: constant
  is: field(X), has_modifier(X, "static"), has_modifier(X, "final")
  nouns: constant, constant field/declaration, named constant
- kind: enum_constant
  nouns: enum constant, enum value/member/entry, enumerator, constant ~1, value ~3
  price: 8
- kind: record_component
  nouns: record component, component, field ~2
  price: 8
- kind: parameter
  nouns: parameter, param, formal parameter, argument ~2, arg ~2
  price: 9
- kind: lambda_parameter
  nouns: lambda parameter
- kind: local_variable
  nouns: local variable, local, local variable declaration, local var/declaration, temporary variable
  price: 8
- kind: pattern_variable
  nouns: pattern variable, binding variable, type pattern, binding
  price: 9
- kind: type_parameter
  nouns: type parameter, type variable, generic parameter
  price: 9
- edge: parameter
  is: has_parameter(X, Y)
  nouns: parameter, param, formal parameter, argument ~1, arg ~1, input, input parameter
  verbs: take, receive, accept, expect, declare ~1, get ~1, require ~1
  price: 4
  back:
    prepositions: of
    price: 5
- edge: first_parameter
  is: parameter_at(X, 0, Y)
  nouns: first parameter, first/1st param/parameter, first argument ~1
  traits: [single]
- edge: second_parameter
  is: parameter_at(X, 1, Y)
  nouns: second parameter, second/2nd param/parameter, second argument ~1
  traits: [single]
- edge: third_parameter
  is: parameter_at(X, 2, Y)
  nouns: third parameter, third/3rd param/parameter, third argument ~1
  traits: [single]
- edge: last_parameter
  is: parameter_at(X, Position, Y), !(parameter_at(X, Later, _), Position < Later)
  nouns: last parameter, last param, last argument ~1
  traits: [single]
- edge: type_parameter
  is: has_type_parameter(X, Y)
  nouns: type parameter, type variable, generic parameter, generic type parameter, generics
  adjectives: generic
  verbs: declare ~1
  price: 6
- edge: initializer
  is: has_initializer(X, Y)
  nouns: initializer, initial value, initialization, default value, value ~1, default ~2
  adjectives: initialized
  verbs: start as/at
  prepositions: to ~2
  price: 5
  traits: [single]
  back:
    verbs: initialize, set ~2, assign ~3
    price: 7
- edge: shadows
  is: variable(X), has_name(X, Name), enclosing_type(X, Type), has_member(Type, Y), field(Y), has_name(Y, Name), X != Y
  verbs: shadow, hide, mask
  reads: shadows
  back:
    reads: is shadowed by
- edge: hides
  is: has_member(Type, X), has_name(X, Name), subtype_of(Type, Super), has_member(Super, Y), has_name(Y, Name)
  verbs: hide, shadow ~1
  reads: hides
  back:
    reads: is hidden by

# Modifiers

- attribute: modifier
  is: has_modifier(X, Y)
  nouns: modifier, visibility, access modifier/level
- kind: public
  is: has_modifier(X, "public")
  adjectives: public, publicly, public modifier/visibility/access
  price: 8
- kind: protected
  is: has_modifier(X, "protected")
  adjectives: protected, protected modifier/visibility/access
  price: 8
- kind: private
  is: has_modifier(X, "private")
  adjectives: private, private modifier/visibility/access
  price: 8
- kind: package_private
  adjectives: package-private, package private/visible/local/scoped/level, default/package access/visibility
  price: 9
- kind: static
  is: has_modifier(X, "static")
  adjectives: static, statically, static modifier
  price: 7
- kind: final
  is: has_modifier(X, "final")
  adjectives: final, final modifier, immutable ~2, constant ~3
  price: 7
- kind: mutable
  is: variable(X), !has_modifier(X, "final")
  adjectives: mutable
- kind: abstract
  is: has_modifier(X, "abstract")
  adjectives: abstract, abstract modifier
  price: 7
- kind: concrete
  is: declaration(X), !has_modifier(X, "abstract")
  adjectives: concrete
- kind: synchronized
  is: has_modifier(X, "synchronized")
  adjectives: synchronized, synchronized modifier
  price: 7
- kind: native
  is: has_modifier(X, "native")
  adjectives: native, native modifier
  price: 7
- kind: volatile
  is: has_modifier(X, "volatile")
  adjectives: volatile, volatile modifier
  price: 7
- kind: transient
  is: has_modifier(X, "transient")
  adjectives: transient, transient modifier
  price: 7
- kind: default
  is: has_modifier(X, "default")
  adjectives: default, default modifier
  price: 8
- kind: strictfp
  is: has_modifier(X, "strictfp")
  adjectives: strictfp
- kind: sealed
  is: has_modifier(X, "sealed")
  adjectives: sealed
  price: 8
- kind: non_sealed
  is: has_modifier(X, "non-sealed")
  adjectives: non-sealed, non sealed
- kind: transitive
  is: has_modifier(X, "transitive")
  adjectives: transitive
- kind: varargs
  adjectives: varargs, vararg, variadic, variable arity/length, var args, variable number of arguments/parameters, variable arguments, variable argument list, ellipsis
  price: 8

# Annotations

- kind: annotation
  nouns: annotation, @, annotation use
  price: 10
- edge: annotation
  is: has_annotation(X, Y)
  nouns: annotation, @
  adjectives: annotated
  price: 5
  back:
    verbs: annotate, tag, decorate
    prepositions: on
    price: 7
- kind: annotation_argument
  nouns: annotation argument, annotation element/attribute/value/parameter
- kind: deprecated
  is: has_annotation(X, A), has_name(A, "Deprecated")
  adjectives: deprecated
- kind: test
  is: has_annotation(X, A), has_name(A, "Test")
  adjectives: test

