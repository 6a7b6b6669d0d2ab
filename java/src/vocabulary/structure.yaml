# Files, nesting, names and comments. docs/algorithm.md describes the format.

- ignore: java, result of, return value of, outer, typed, bodied, valued, style, in quotes, code, source code, object, instance, construct, program, project, codebase, reference to, use of, piece of, line of code, instance of

- kind: node
  nouns: construct ~9
  traits: [anything]

# Nesting

- edge: contains
  is: last_descendant(X, Last), X < Y, Y <= Last
  verbs: contain ~1, include ~1, enclose, wrap, surround, guard ~1, protect ~1, nest ~2, declare ~2, define ~2, execute ~1, run ~1
  prepositions: around
  twins: nested ~2
  price: 6
  reads: contains
  traits: [fallback]
  back:
    prepositions: nested/enclosed/contained/wrapped in/inside/within, enclosing ~1, surrounding ~1, inside ~1, inside of ~1, within ~1, in ~1, under ~1, from ~2, during ~1, from inside/within ~1, in body of ~1
    twins: nested ~1, inner ~2
    price: 9
    reads: is inside
- edge: spans
  is: (X = Y; last_descendant(X, Last), X < Y, Y <= Last)
  verbs: contain, include, combine ~2, mix ~2
  price: 3
  reads: is or contains
  traits: [inclusive]
  back:
    prepositions: inside, inside of, within, in
    reads: is or is inside
- edge: child
  is: has_child(X, Y)
  nouns: child
  back:
    nouns: parent
- edge: header
  is: has_body(X, Body), has_child(X, Y), Y != Body
  nouns: header, head
- edge: enclosing_callable
  nouns: enclosing/surrounding/containing method, enclosing constructor
  traits: [single]
- edge: enclosing_type
  nouns: enclosing/surrounding/containing/outer class/type
  traits: [single]
- edge: enclosing_statement
  nouns: enclosing statement
  traits: [single]

# Names

- attribute: name
  is: has_name(X, Y)
  nouns: name, identifier, simple name
  verbs: name, called, spelled
  price: 1
  reads: named
- attribute: qualified_name
  is: has_qualified_name(X, Y)
  nouns: qualified name, full name, fully qualified name, name ~2, package ~1, package name ~1, path ~2
  price: 3
- attribute: package
  is: in_package(X, Y)
  nouns: package, package name
  price: 4
- attribute: enclosing_package
  is: in_file(X, File), in_package(File, Y)
  nouns: package ~3
- attribute: signature
  is: has_signature(X, Y)
  nouns: signature
- measure: name_length
  is: has_name(X, Name), Y = strlen(Name)
  describes: name
  nouns: name length, character, letter, char, length
- kind: upper_case
  is: has_letter_case(X, "upper")
  describes: name
  adjectives: upper-case, uppercase, upper case, all caps, all capitals, capitals, capital/uppercase letters, upper/screaming snake case
- kind: lower_case
  is: has_letter_case(X, "lower")
  describes: name
  adjectives: lower-case, lowercase, lower case, lowercase letters, snake case ~1
- kind: camel_case
  is: has_letter_case(X, Case), (Case = "camel"; Case = "lower")
  describes: name
  adjectives: uncapitalized, camel case, camelcase, lower camel case, lowercase ~2
  verbs: start/begin with lowercase/small, start/begin with lowercase/small letter/character, start/begin with lower case, start/begin with lower case letter/character, start/begin in lowercase
- kind: capitalized
  is: has_letter_case(X, Case), (Case = "pascal"; Case = "upper")
  describes: name
  adjectives: capitalized, capitalised, uppercase ~2
  verbs: start/begin with uppercase/capital, start/begin with uppercase/capital letter/character, start/begin with upper case, start/begin with upper case letter/character, start/begin in uppercase
- kind: pascal_case
  is: has_letter_case(X, "pascal")
  describes: name
  adjectives: Pascal-case, pascal case, pascalcase, upper camel case
- measure: line_count
  is: has_line_count(X, Y)
  nouns: line count, line, length ~1, size ~2
- edge: refers_to
  nouns: declaration ~3
  verbs: use, reference, refer to, mention, resolve to, denote
  reads: refers to
  traits: [single]
  back:
    nouns: reference, usage
    reads: is referred to by
- edge: namesake
  is: has_name(X, Name), has_name(Y, Name), X != Y
  nouns: namesake, same name
  prepositions: with same name as, with name of, named like/after
  verbs: have same name as, share name with
  reads: has the name of
  back:
    reads: has the name of
- kind: unused
  is: declaration(X), !refers_to(_, X)
  adjectives: unused, unreferenced, dead
- kind: unused_import
  is: import(X), has_name(X, Name), in_file(X, File), !wildcard_import(X), !(has_name(Use, Name), in_file(Use, File), Use != X)
  adjectives: unused
- kind: unresolved
  adjectives: unresolved, unknown
- kind: library
  adjectives: external, library, third party

# Files, imports and modules

- kind: file
  nouns: source file, file ~1, compilation unit
- edge: file
  is: in_file(X, Y)
  nouns: file ~4
  traits: [single]
- attribute: path
  is: has_path(X, Y)
  nouns: path, file name
- kind: package_declaration
  nouns: package declaration, package statement, package ~2
  price: 8
- kind: import
  nouns: import, import statement/declaration/directive/line/clause, import of class/classes/type/types/package/interface
  verbs: import
  price: 8
- kind: static_import
  adjectives: static, statically
  price: 8
- kind: wildcard_import
  nouns: wildcard import, star import, on demand import, wildcard, star, asterisk
  adjectives: on demand
  price: 8
- kind: module_import
  nouns: module import
- kind: module_declaration
  nouns: module declaration, module, module descriptor
  price: 8
- kind: module_directive
  nouns: module directive, directive
  price: 9
- kind: requires_directive
  nouns: requires directive/clause/statement, module dependency, requires
  verbs: require
- kind: exports_directive
  nouns: exports directive/clause/statement, export
  verbs: export
- kind: opens_directive
  nouns: opens directive/clause/statement
- kind: uses_directive
  nouns: uses directive/clause/statement
- kind: provides_directive
  nouns: provides directive/clause/statement, service provider

# Comments

- kind: comment
  nouns: comment
  price: 14
- kind: line_comment
  nouns: line comment, single line comment, end of line comment
- kind: block_comment
  nouns: block comment, multi line comment, multiline comment
- kind: javadoc
  nouns: Javadoc comment, javadoc, doc/documentation comment, documentation
- edge: javadoc
  is: has_javadoc(X, Y)
  nouns: Javadoc comment, javadoc, doc/documentation comment, documentation, comment ~3
  adjectives: documented
  traits: [single]
  back:
    verbs: document
- attribute: text
  is: has_text(X, Y)
  nouns: text, content
  verbs: say
  price: 1
- attribute: tag
  is: has_tag(X, Y)
  nouns: tag, javadoc tag, @ ~2
  price: 3

