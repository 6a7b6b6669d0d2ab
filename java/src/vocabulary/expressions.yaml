# Expressions and their parts.

- kind: expression
  nouns: expression, operation, value, result, operator ~2
  price: 12
- kind: parenthesized
  adjectives: parenthesized, in parentheses, bracketed
- edge: operand
  is: has_operand(X, Y)
  nouns: operand, side, argument ~2, term, factor, value ~2, expression ~2
  prepositions: of ~1, between, on ~1, from, against ~1
  verbs: operate on, apply to, applied to, combine, mix, join ~1
  price: 4
  back:
    price: 7
- edge: left_operand
  is: has_left_operand(X, Y)
  nouns: left operand, left, left side, left hand side/operand, lhs, first operand, dividend, numerator
  price: 7
  traits: [single]
- edge: right_operand
  is: has_right_operand(X, Y)
  nouns: right operand, right, right side, right hand side/operand, rhs, second operand, divisor, denominator, shift amount/distance/count, modulus
  prepositions: by
  price: 7
  traits: [single]
- attribute: operator
  is: has_operator(X, Y)
  nouns: operator, operation ~2, sign ~1
  price: 0

# Literals

- kind: literal
  nouns: literal, literal value/constant/expression, constant ~1, constant value/expression, hardcoded value, hard coded value, hardcoded ~1, hard coded ~1
  price: 8
- kind: number_literal
  nouns: number literal, numeric/numerical literal/constant, magic number, literal number, number ~1, constant number
  price: 9
- kind: integer_literal
  nouns: integer literal, integer/integral constant, integral literal, literal integer
  price: 9
- kind: int_literal
  is: integer_literal(X), has_type(X, T), has_name(T, "int")
  nouns: int literal, int constant ~1
- kind: long_literal
  is: integer_literal(X), has_type(X, T), has_name(T, "long")
  nouns: long literal
- kind: hexadecimal
  is: has_radix(X, 16)
  adjectives: hexadecimal, hex, base 16
- kind: octal
  is: has_radix(X, 8)
  adjectives: octal, base 8
- kind: binary
  is: has_radix(X, 2)
  adjectives: binary, base 2
- kind: decimal
  is: has_radix(X, 10)
  adjectives: decimal, base 10
- kind: floating_literal
  nouns: floating-point literal, floating point literal/constant, floating/decimal/real literal, float/double literal ~1
  price: 9
- kind: float_literal
  is: floating_literal(X), has_type(X, T), has_name(T, "float")
  nouns: float literal
- kind: double_literal
  is: floating_literal(X), has_type(X, T), has_name(T, "double")
  nouns: double literal
- kind: negative_literal
  is: has_number(X, N), N < 0
  adjectives: negative
- kind: positive_literal
  is: has_number(X, N), N > 0
  adjectives: positive
- kind: boolean_literal
  nouns: boolean literal, boolean constant, bool literal, literal boolean
  price: 8
- kind: true_literal
  is: boolean_literal(X), has_value(X, "true")
  nouns: literal true, true
  price: 10
- kind: false_literal
  is: boolean_literal(X), has_value(X, "false")
  nouns: literal false, false
  price: 10
- kind: char_literal
  nouns: character literal, char literal, char/character constant, character ~2
  price: 8
- kind: string_literal
  nouns: string literal, literal string, string constant ~1, constant/hardcoded/quoted string, hard coded string, string ~3, message ~3
  price: 8
- kind: empty_string
  is: string_literal(X), has_value(X, "")
  adjectives: empty
- kind: text_block
  nouns: text block, multiline string, multi line string
  price: 9
- kind: null_literal
  nouns: null literal, null, null value/reference/constant
  price: 8
- kind: class_literal
  nouns: class literal, class constant/token/expression
  price: 8
- edge: written_type
  is: class_literal(X), has_type_reference(X, Reference), has_type(Reference, Y)
  nouns: type
  prepositions: of, for
  price: 2
  traits: [single]
- attribute: value
  is: has_value(X, Y)
  nouns: value, content, contents
  price: 1
- measure: number
  is: has_number(X, Y)
  nouns: value ~1, magnitude
  price: 0
- measure: value_length
  is: string_literal(X), has_value(X, Value), Y = strlen(Value)
  nouns: length, character, char, letter

# Variables and arrays

- kind: variable_access
  nouns: variable access, variable reference/use, access, reference ~1, variable ~1, identifier ~1, name ~3
  verbs: access
  price: 9
- kind: field_access
  nouns: field access, field reference, member access, field ~4
  price: 9
- kind: variable_read
  nouns: variable read, read
  verbs: read
  object: accesses
- kind: variable_write
  nouns: variable write, write
  verbs: write ~1
  object: accesses
- edge: accesses
  verbs: access
  price: 2
  reads: names
  traits: [single, transparent]
  back:
    price: 8
    reads: is named by
- kind: this_expression
  nouns: this reference, this, this expression/pointer, current object/instance, object/instance itself
  price: 8
- kind: super_expression
  nouns: super reference, super, super expression, superclass ~3
  price: 8
- kind: array_access
  nouns: array access, array access/index expression, array element, array element access, array indexing/lookup/subscript/read/slot/cell/entry, element access, indexing, subscript ~1, element of array, element ~2
  verbs: index
  object: array
  price: 8
- edge: array
  is: has_array(X, Y)
  nouns: array
  prepositions: of, on, into, to ~1, in ~2
  price: 5
  traits: [single]
- edge: index
  is: has_index(X, Y)
  nouns: index, subscript, array index, index expression, position, offset
  prepositions: at
  price: 4
  traits: [single]
  back:
    verbs: index
- kind: array_length
  is: field_access(X), has_name(X, "length"), has_receiver(X, Array), has_type(Array, Type), array_type(Type)
  nouns: array length, length of array, array size, size of array
- kind: array_creation
  nouns: array creation, array creation expression, array allocation/instantiation/construction, new array, new array expression, new expression ~1, allocation ~1, creation ~1, array ~2
  adjectives: new ~1
  verbs: create ~1, allocate, instantiate ~1, make ~1, construct ~1, build ~2
  price: 8
- edge: dimension
  is: has_dimension(X, Y)
  nouns: size, dimension, length, capacity, size/dimension expression
  price: 4
- kind: array_initializer
  nouns: array initializer, array literal, initializer list
  price: 9
- edge: element
  is: has_element(X, Y)
  nouns: element, item, entry, value ~1
  verbs: contain, list
  price: 4
- kind: empty_array
  is: expression(X), (has_dimension(X, Size), has_number(Size, 0); array_initializer(X), !has_element(X, _); array_creation(X), has_initializer(X, Values), !has_element(Values, _))
  adjectives: empty, zero length/sized/size

# Calls

- kind: call
  nouns: call ~1, invocation ~1, call expression ~1
  verbs: call ~1, invoke ~1
  price: 9
- kind: method_call
  nouns: method call, call, invocation, method/function call/invocation, method invocation/call expression, call site/expression, return value, result ~1, method ~7, function ~7
  verbs: call, invoke
  price: 8
- kind: logging_call
  is: >-
    method_call(X), has_name(X, Name), (Name = "log"; Name = "trace"; Name = "debug"; Name = "info"; Name = "warn";
    Name = "error"; Name = "fine"; Name = "warning"; Name = "severe")
  nouns: logging call, log/logger call/statement, logging statement, logging
  verbs: log
  object: argument
- kind: printing_call
  is: method_call(X), has_name(X, Name), (Name = "print"; Name = "println"; Name = "printf")
  nouns: printing call, print statement
  verbs: print
  object: argument
- kind: constructor_call
  nouns: explicit constructor call, constructor call/invocation ~1, constructor delegation/chaining, explicit constructor invocation
  verbs: delegate, chain ~1
  price: 8
- kind: super_call
  is: call(X), (has_name(X, "super"); has_receiver(X, R), super_expression(R))
  nouns: super call, super invocation, super method call, super/superclass method ~1, super/superclass implementation/version ~2, super ~3
- kind: overridden_call
  is: method_call(X), has_receiver(X, Super), super_expression(Super), invokes(X, Overridden), enclosing_callable(X, Method), overrides(Method, Overridden)
  nouns: call of the overridden method, super/superclass/parent/base/inherited/overridden implementation/version, method they/it override, overridden method ~1
- kind: super_constructor_call
  is: constructor_call(X), has_name(X, "super")
  nouns: super constructor call, super/superclass constructor call/invocation, super/superclass/parent constructor
- kind: this_constructor_call
  is: constructor_call(X), has_name(X, "this")
  nouns: call of another constructor, this call, this constructor call/invocation, another constructor
- kind: discarded
  is: has_expression(S, X), expression_statement(S)
  adjectives: discarded, ignored, unused ~1, standalone, dropped, thrown away
  verbs: discard, ignore, drop
- kind: object_creation
  nouns: object creation, creation, instantiation, allocation, construction, new expression/statement/operator/call, instance/object creation/allocation/instantiation/construction, object/instance creation expression, class instance creation, class instance creation expression, constructor call/invocation, new ~1
  adjectives: new, newly created, freshly created, fresh
  verbs: create, instantiate, allocate, construct, make ~1, build ~1, new up
  price: 8
- kind: diamond
  adjectives: diamond, diamond operator/syntax
- edge: invokes
  nouns: called method, callee, invoked method, target method, target ~1
  verbs: call ~2, invoke ~2
  price: 2
  reads: invokes
  traits: [single, transparent]
  back:
    nouns: call site ~1, caller
    price: 8
    reads: is invoked by
- edge: declaring_type
  is: refers_to(X, Member), has_member(Y, Member)
  nouns: declaring type
  prepositions: ., from ~2
  price: 7
  traits: [single]
- edge: receiver
  is: has_receiver(X, Y)
  nouns: receiver, qualifier, target, receiver/target object/expression, scope
  adjectives: qualified
  prepositions: on ~2, upon ~2, . ~2
  twins: chained
  price: 5
  traits: [single]
  back:
    verbs: qualify
    price: 8
- edge: receiver_type
  is: has_receiver(X, Receiver), has_type(Receiver, Type), type(Y), (Type = Y; subtype_of(Type, Y))
  nouns: receiver type
  prepositions: on, upon
  reads: is made on an instance of
- edge: argument
  is: has_argument(X, Y)
  nouns: argument, arg, actual argument/parameter, parameter ~1, param ~1, message ~2, initial capacity/size ~1, capacity ~2, attribute ~1, element ~2, value ~3
  verbs: pass, take ~1, receive ~1, give ~1, supply, get ~1, set ~2, suppress ~1, wrap ~2
  prepositions: (
  price: 4
  back:
    prepositions: to, into
    price: 6
- edge: first_argument
  is: argument_at(X, 0, Y)
  nouns: first argument, first/1st arg/argument, format string, first parameter ~1
  traits: [single]
- edge: second_argument
  is: argument_at(X, 1, Y)
  nouns: second argument, second/2nd arg/argument, second parameter ~1
  traits: [single]
- edge: third_argument
  is: argument_at(X, 2, Y)
  nouns: third argument, third/3rd arg/argument, third parameter ~1
  traits: [single]
- edge: last_argument
  is: argument_at(X, Position, Y), !(argument_at(X, Later, _), Position < Later)
  nouns: last argument, last arg, last parameter ~1
  traits: [single]
- kind: lambda
  nouns: lambda, lambda expression/function, closure, anonymous/arrow function, ->
  price: 8
- kind: expression_lambda
  is: lambda(X), has_body(X, Body), expression(Body)
  nouns: expression lambda, expression bodied lambda
- kind: block_lambda
  is: lambda(X), has_body(X, Body), block(Body)
  nouns: block lambda, statement lambda, block bodied lambda
- kind: method_reference
  nouns: "method reference, method ref, method reference expression, member reference, reference ~1, ::"
  price: 8
- kind: constructor_reference
  is: method_reference(X), has_name(X, "new")
  nouns: constructor reference, constructor ref, constructor ~3

# Assignments

- kind: assignment
  nouns: assignment, assignment expression/statement/operation, reassignment, store ~1, write ~1
  verbs: assign, reassign, set, overwrite, store, reset, update ~2, modify ~2, change ~2, write ~2
  object: assigns, assigned_value, target
  price: 8
- kind: simple_assignment
  is: assignment(X), has_operator(X, "=")
  nouns: simple assignment, plain/ordinary assignment
- kind: compound_assignment
  nouns: compound assignment, compound assignment operator/expression/statement, augmented/shorthand/operator assignment
  price: 8
- kind: appending
  is: assignment(X), has_operator(X, "+=")
  nouns: += assignment, addition/plus/add assignment, concatenation ~2, string concatenation ~2
  verbs: append, accumulate, add ~2, concatenate ~2
  object: operand
- kind: subtracting_assignment
  is: assignment(X), has_operator(X, "-=")
  nouns: subtraction assignment, minus assignment
- kind: multiplying_assignment
  is: assignment(X), has_operator(X, "*=")
  nouns: multiplication assignment, multiply assignment
- kind: dividing_assignment
  is: assignment(X), has_operator(X, "/=")
  nouns: division assignment, divide assignment
- kind: remainder_assignment
  is: assignment(X), has_operator(X, "%=")
  nouns: remainder assignment, modulo assignment
- kind: and_assignment
  is: assignment(X), has_operator(X, "&=")
  nouns: and-assignment, and assignment, bitwise and assignment
- kind: or_assignment
  is: assignment(X), has_operator(X, "|=")
  nouns: or-assignment, or assignment, bitwise or assignment
- kind: xor_assignment
  is: assignment(X), has_operator(X, "^=")
  nouns: xor assignment
- kind: shift_assignment
  is: assignment(X), has_operator(X, Op), (Op = "<<="; Op = ">>="; Op = ">>>=")
  nouns: shift assignment
- kind: self_assignment
  is: has_operator(X, "="), has_left_operand(X, L), accesses(L, V), has_right_operand(X, R), accesses(R, V), !has_receiver(R, _), !(has_receiver(L, O), !this_expression(O))
  nouns: self-assignment, self assignment
- edge: target
  is: assignment(X), has_left_operand(X, Y)
  nouns: target, destination, assignment target, assigned variable, variable ~1
  prepositions: to, into, of, in ~2, on
  price: 4
  traits: [single]
- edge: assigned_value
  is: assignment(X), has_right_operand(X, Y)
  nouns: assigned value, value, source
  prepositions: from, of ~1, to ~1
  twins: chained
  price: 5
  traits: [single]
- edge: assigns
  verbs: modify, mutate, change, update, alter, write, write to, assign ~2, reassign ~1
  reads: changes
  traits: [single]
  back:
    price: 9
    reads: is changed by

# Operators

- kind: binary_expression
  nouns: binary expression, binary operation/operator, infix expression
  price: 10
- kind: arithmetic_expression
  nouns: arithmetic expression, arithmetic, arithmetic operation/operator, calculation, computation, math, math/mathematical expression/operation
  verbs: compute, calculate
  object: operand
  price: 8
- kind: addition
  is: arithmetic_expression(X), has_operator(X, "+")
  nouns: addition, sum, plus ~1
  verbs: add, sum
  object: operand
- kind: subtraction
  is: arithmetic_expression(X), has_operator(X, "-")
  nouns: subtraction, difference, minus ~1
  verbs: subtract
  object: right_operand, operand
- kind: multiplication
  is: arithmetic_expression(X), has_operator(X, "*")
  nouns: multiplication, product
  verbs: multiply
  object: operand
- edge: factor
  is: has_operator(X, "*"), has_operand(X, Y)
  nouns: factor, multiplier
  prepositions: by
- kind: division
  is: arithmetic_expression(X), has_operator(X, "/")
  nouns: division, quotient
  verbs: divide
  object: left_operand, operand
- kind: integer_division
  is: arithmetic_expression(X), has_operator(X, "/"), has_type(X, T), (has_name(T, "int"); has_name(T, "long"))
  nouns: integer division
- kind: remainder
  is: arithmetic_expression(X), has_operator(X, "%")
  nouns: remainder operation, remainder, remainder of division, modulo, modulus, mod
  verbs: divide ~2
  object: left_operand
- kind: string_concatenation
  nouns: string concatenation, concatenation, concat, string concat
  verbs: concatenate, join ~1, append ~1, add ~2
  object: operand
  price: 8
- kind: comparison
  nouns: comparison, comparison expression/operation/operator, check ~1, test ~1
  verbs: compare, check ~1, test ~1
  object: operand
  price: 8
- kind: equality_test
  nouns: equality test, equality, equality/identity/reference check/comparison/test, equality expression/operator, reference equality, check, test
  verbs: check, test
  object: operand
  price: 9
- kind: equal_test
  is: comparison(X), has_operator(X, "==")
  nouns: == comparison
  verbs: equal
  object: operand
- kind: inequality_test
  is: comparison(X), has_operator(X, "!=")
  nouns: inequality test, inequality, inequality check/comparison/operator, not equal/equals comparison/check/test
- kind: null_check
  is: equality_test(X), has_operand(X, Null), null_literal(Null)
  nouns: null check, null test/comparison
- kind: relational_test
  nouns: relational comparison, relational expression/operator/operation/test, ordering comparison, inequality ~1
  price: 9
- kind: less_than
  is: comparison(X), has_operator(X, "<")
  nouns: less-than comparison, less than, less than comparison/check/test
- kind: greater_than
  is: comparison(X), has_operator(X, ">")
  nouns: greater-than comparison, greater than, greater than comparison/check/test
- kind: at_most
  is: comparison(X), has_operator(X, "<=")
  nouns: less-or-equal comparison, less or equal, less than or equal, less than or equal to
- kind: at_least
  is: comparison(X), has_operator(X, ">=")
  nouns: greater-or-equal comparison, greater or equal, greater than or equal, greater than or equal to
- kind: logical_expression
  nouns: logical expression, logical/boolean operation/operator, short circuit expression/operator/operation
  price: 9
- kind: logical_and
  nouns: conjunction, logical conjunction, logical/boolean/conditional and, and expression/operator/operation, short circuit and
  price: 8
- kind: logical_or
  nouns: disjunction, logical disjunction, logical/boolean/conditional or, or expression/operator/operation, short circuit or
  price: 8
- kind: logical_not
  nouns: logical negation, negation, logical/boolean not/complement, boolean negation, not operator/expression
  adjectives: negated, inverted
  verbs: negate, invert
  object: operand
  price: 8
- kind: double_negation
  is: logical_not(X), has_operand(X, Inner), logical_not(Inner)
  nouns: double negation
- kind: unary_minus
  is: unary_expression(X), has_operator(X, "-")
  nouns: unary minus, arithmetic/numeric negation, negation ~1
  adjectives: negated ~1
  verbs: negate ~1
  object: operand
- kind: unary_plus
  is: unary_expression(X), has_operator(X, "+")
  nouns: unary plus
- kind: bitwise_expression
  nouns: bitwise expression, bitwise, bit operation/manipulation
  price: 8
- kind: bitwise_and
  is: bitwise_expression(X), has_operator(X, "&")
  nouns: bitwise and, bit/binary and, mask, masking, bit mask, bitmask, and expression/operator/operation ~1
  verbs: mask
  object: operand
- kind: bitwise_or
  is: bitwise_expression(X), has_operator(X, "|")
  nouns: bitwise or, bit/binary/inclusive or, or expression/operator/operation ~1
- kind: exclusive_or
  is: bitwise_expression(X), has_operator(X, "^")
  nouns: exclusive or, xor, bitwise xor, bitwise exclusive or
  verbs: xor
  object: operand
- kind: complement
  is: unary_expression(X), has_operator(X, "~")
  nouns: bitwise complement, complement, bitwise not/negation/inversion
- kind: shift_expression
  nouns: shift, bit/bitwise shift, bitshift
  verbs: shift
  object: left_operand
  price: 8
- kind: left_shift
  is: shift_expression(X), has_operator(X, "<<")
  nouns: left shift, shift left
  adjectives: to the left, left ~1
  verbs: shift left, left shift
  object: left_operand
- kind: right_shift
  is: shift_expression(X), has_operator(X, Op), starts(Op, ">>")
  nouns: right shift, shift right
  adjectives: to the right, right ~1
  verbs: shift right, right shift
  object: left_operand
- kind: signed_right_shift
  is: shift_expression(X), has_operator(X, ">>")
  nouns: signed right shift, arithmetic right shift, signed/arithmetic shift
- kind: unsigned_right_shift
  is: shift_expression(X), has_operator(X, ">>>")
  nouns: unsigned right shift, logical right shift, unsigned/logical shift, unsigned shift right, zero fill right shift
- kind: unary_expression
  nouns: unary expression, unary, unary operation/operator
  price: 10
- kind: prefix_expression
  adjectives: prefix, pre
  price: 9
- kind: postfix_expression
  adjectives: postfix, post
  price: 9
- kind: increment
  nouns: increment, increment expression/operation/operator/statement, incrementation
  verbs: increment, count up, count upward/upwards
  object: operand, assigns
  price: 8
- kind: decrement
  nouns: decrement, decrement expression/operation/operator/statement
  verbs: decrement, count down, count downward/downwards
  object: operand, assigns
  price: 8
- kind: conditional_expression
  nouns: "conditional expression, ternary, ternary expression/operator/operation/conditional, conditional operator, ternary conditional expression/operator, conditional ~1, inline if, ?:, ? :"
  price: 8
- kind: switch_expression
  nouns: switch expression
  price: 8

# Casts and tests of types

- kind: cast
  nouns: cast, cast expression/operation/operator, type cast/conversion, typecast, conversion, casting, coercion
  verbs: cast, convert, turn, coerce, typecast, narrow ~1, truncate ~1
  object: operand
  price: 8
- edge: cast_type
  is: cast(X), has_type(X, Y)
  nouns: target type, destination type, target ~1
  prepositions: to, into
  traits: [single]
- edge: source_type
  is: cast(X), has_operand(X, Value), has_type(Value, Y)
  nouns: source type, original type
  traits: [single]
- kind: downcast
  is: cast(X), has_type(X, To), has_operand(X, Value), has_type(Value, From), subtype_of(To, From)
  nouns: downcast, downcasting, down cast/casting, narrowing reference cast/conversion
  verbs: downcast, down cast
  object: operand
- kind: upcast
  is: cast(X), has_type(X, To), has_operand(X, Value), has_type(Value, From), subtype_of(From, To)
  nouns: upcast, upcasting, up cast/casting, widening reference cast/conversion
  verbs: upcast, up cast
  object: operand
- kind: redundant_cast
  is: cast(X), has_type(X, Type), has_operand(X, Value), has_type(Value, Type), !has_generic_type(X, _)
  adjectives: redundant, unnecessary, needless, useless
- kind: narrowing_cast
  is: >-
    cast(X), has_type(X, To), has_name(To, T), primitive_type(To), has_operand(X, Value), has_type(Value, From), has_name(From, F), F != T,
    (F = "double"; F = "float", T != "double"; F = "long", T != "float", T != "double";
    (F = "int"; F = "short"; F = "char"), (T = "short"; T = "char"; T = "byte"))
  adjectives: narrowing, lossy
- kind: instanceof_expression
  nouns: instanceof test, instanceof, instanceof check/expression/operator/operation, instance of check/test/expression, type check/test, check ~2, test ~2
  verbs: check ~1, test ~1
  object: tested_type, operand
  price: 8
- edge: tested_type
  is: tests_type(X, Y)
  nouns: tested type, type, target type
  prepositions: for, against, of ~1, on ~2, to ~1
  price: 2
  traits: [single]
- kind: pattern
  nouns: pattern, pattern match, pattern matching
- kind: record_pattern
  nouns: record pattern, deconstruction pattern
- edge: pattern
  is: has_pattern(X, Y)
  nouns: pattern, pattern variable, binding, binding variable, pattern matching, variable ~2
  verbs: bind, declare ~1
  price: 5
