# Statements and their parts.

- kind: statement
  nouns: statement, instruction
  price: 15
- kind: block
  nouns: block, block statement, code block, compound statement
  adjectives: wrapped/enclosed in braces
  price: 14
- kind: expression_statement
  nouns: expression statement
- kind: declaration_statement
  nouns: declaration statement
- kind: empty_statement
  nouns: empty statement, stray/lone/extra semicolon, semicolon
  price: 9
- edge: body
  is: has_body(X, Y)
  nouns: body, block ~1, implementation ~1
  price: 7
  traits: [single]
  back:
    price: 8
- edge: braces
  is: block(Y), (has_body(X, Y); has_then(X, Y))
  nouns: block in braces, brace, curly brace/bracket, block body ~1, block ~2
  adjectives: braced, wrapped/enclosed in braces ~1
  traits: [single]
- edge: statement
  is: has_statement(X, Y)
  nouns: statement
  verbs: contain ~2
  price: 7
  back:
    price: 9
- edge: body_statement
  is: has_body(X, Body), has_statement(Body, Y)
  nouns: statement, line ~4
  verbs: contain ~2, do ~2
  price: 7
- edge: sole_statement
  is: statement(Y), (X = Y; statement_at(X, 0, Y), has_last_statement(X, Y))
  price: 4
  reads: is, in braces or not,
  traits: [inclusive, transparent]
- edge: first_statement
  is: statement_at(X, 0, Y)
  nouns: first statement, first line
  verbs: start/begin/open with
  traits: [single]
- edge: first_body_statement
  is: has_body(X, Body), statement_at(Body, 0, Y)
  nouns: first statement, first line
  verbs: start/begin/open with
  traits: [single]
- edge: last_statement
  is: has_last_statement(X, Y)
  nouns: last statement, final statement, last line
  verbs: end/finish/terminate with/in
  traits: [single]
  back:
    prepositions: at end of
- edge: last_body_statement
  is: has_body(X, Body), has_last_statement(Body, Y)
  nouns: last statement, final statement, last line
  verbs: end/finish/terminate with/in
  traits: [single]
  back:
    prepositions: at end of
- edge: next_statement
  nouns: next statement, following statement
  verbs: precede
  prepositions: before, right before
  twins: consecutive, adjacent, successive
  reads: comes just before
  traits: [single]
  back:
    nouns: previous/preceding statement
    verbs: follow
    prepositions: after, right after
    reads: comes just after
- edge: expression
  is: has_expression(X, Y)
  nouns: expression, value ~1, result ~1, argument ~3, operand ~3
  price: 3
  traits: [single]
  back:
    price: 6
- kind: empty_block
  is: statement(X), (empty_block(X); empty_statement(X))
  adjectives: empty, blank
  price: 8
- kind: empty_body
  is: has_body(X, Body), (empty_block(Body); empty_statement(Body))
  adjectives: empty, blank, no op
  verbs: do nothing, swallow ~2, ignore ~2
  price: 8
- kind: empty_branch
  is: has_then(X, Branch), (empty_block(Branch); empty_statement(Branch))
  adjectives: empty, blank
  verbs: do nothing
- kind: empty_type
  is: type_declaration(X), !has_member(X, _)
  adjectives: empty, marker
- kind: empty_switch
  is: switch(X), !has_case(X, _)
  adjectives: empty
- kind: empty_case
  is: switch_case(X), !has_statement(X, _)
  adjectives: empty

# Branches

- kind: if_statement
  nouns: if statement, if, if block/clause/check/test/construct, conditional statement, conditional ~1, if then statement, branch ~3
  price: 8
- kind: if_else
  is: if_statement(X), has_else(X, _)
  nouns: if-else statement, if else, if else statement/block, if then else, if then else statement
- kind: else_if
  is: if_statement(X), has_else(_, X)
  nouns: else-if, else if, else if branch/clause/statement/block
- edge: condition
  is: has_condition(X, Y)
  nouns: condition, test ~1, guard, predicate, condition/test expression, termination/exit/stop condition, conditional ~2
  verbs: test ~1, check ~1, assert, depend on, branch on
  prepositions: on ~1
  adjectives: guarded
  price: 4
  traits: [single]
  back:
    verbs: control
    price: 7
- edge: branch
  is: has_branch(X, Y)
  nouns: branch, arm, result ~1, alternative, outcome, side ~1, operand ~2, value ~2
  verbs: yield ~1, produce ~1, give ~1, return ~3, evaluate to, choose, choose between, result in
  price: 7
- edge: alternative
  is: conditional_expression(X), has_branch(X, Y)
  nouns: branch ~1
  price: 4
- edge: then
  is: has_then(X, Y)
  nouns: then branch, then/true/if branch/part/clause/arm, then block, first branch, body ~1
  price: 7
  traits: [single]
- edge: else
  is: has_else(X, Y)
  nouns: else branch, else, else/false branch/part/clause/arm, else block/statement/case, second branch
  price: 7
  traits: [single]
- kind: switch
  nouns: switch, switch block
  verbs: switch
  price: 9
- kind: switch_statement
  nouns: switch statement
  price: 8
- kind: switch_case
  nouns: case, switch case, case clause/branch/block/statement/group, case label ~1, branch ~2, arm ~1
  price: 8
- kind: default_case
  nouns: default case, default, default branch/label/clause/arm/block/statement
  price: 8
- kind: arrow_case
  nouns: arrow case, arrow, switch rule, arrow label/syntax/form, arrow style case
  price: 9
- kind: falling_case
  is: switch_case(X), next_case(X, _), has_last_statement(X, Last), !arrow_case(X), !jump_statement(Last), !(has_last_statement(Last, Inner), jump_statement(Inner))
  nouns: case that falls through, fallthrough, fall through, fallthrough case
  verbs: fall through
- edge: case
  is: has_case(X, Y)
  nouns: case, case clause/branch/block/statement, branch ~1, arm, case label ~1, label ~2
  verbs: contain, include, handle
  price: 4
  back:
    prepositions: of, in
    price: 6
- edge: next_case
  nouns: next case
  prepositions: before
  traits: [single]
  back:
    nouns: previous case
    prepositions: after
- edge: case_label
  is: has_case_label(X, Y)
  nouns: case label, label, case constant/value, constant ~2
  verbs: match
  prepositions: for
  price: 4
  back:
    price: 7
- edge: selector
  is: has_selector(X, Y)
  nouns: selector, selector expression, subject, scrutinee, discriminant, condition ~1, expression ~1, value ~1
  prepositions: on, over, upon
  price: 3
  traits: [single]

# Loops

- kind: loop
  nouns: loop, loop/iteration statement
  verbs: loop, iterate
  price: 8
- kind: for_loop
  nouns: for loop, for, for statement, classic/basic/counting/traditional/indexed/counted for loop/statement, c style for loop, counting loop
  price: 8
- kind: any_for_loop
  is: loop(X), (for_loop(X); foreach_loop(X))
  nouns: for or for-each loop, for loop/statement ~1, for ~1
- kind: foreach_loop
  nouns: for-each loop, foreach, for each, foreach loop/statement, for each loop/statement, enhanced for, enhanced for loop/statement, for in loop, range based for loop
  price: 8
- kind: while_loop
  nouns: while loop, while, while statement
  price: 8
- kind: do_loop
  nouns: do-while loop, do while, do loop/statement, do while loop/statement
  price: 8
- kind: infinite_loop
  is: loop(X), (has_condition(X, C), has_value(C, "true"); for_loop(X), !has_condition(X, _))
  adjectives: infinite, endless, unconditional, unbounded
- edge: loop_init
  is: has_loop_init(X, Y)
  nouns: initialization, initializer, init, init/initialization/initializer part/clause/section/statement/expression
  price: 8
- edge: loop_update
  is: has_loop_update(X, Y)
  nouns: update, step, update/increment part/clause/section/statement, update expression, increment ~2
  price: 7
  back:
    price: 9
- edge: loop_variable
  is: has_loop_variable(X, Y)
  nouns: loop variable, counter, loop counter/index, index/control/iteration/induction/counter variable, variable ~1, index ~1, element ~1
  verbs: declare ~1
  price: 5
  back:
    price: 7
- edge: iterable
  is: has_iterable(X, Y)
  nouns: iterable, iterated expression/collection, collection ~2
  verbs: iterate, traverse, walk, go/run through/over, iterate through
  prepositions: over, on ~1, across
  price: 4
  traits: [single]

# Jumps

- kind: labeled_statement
  nouns: labeled statement, labelled statement, label, statement label
  price: 8
- kind: labeled
  is: has_body(Label, X), labeled_statement(Label)
  adjectives: labeled, labelled
- attribute: label
  is: labeled_statement(X), has_name(X, Y)
  nouns: label
  verbs: label
  reads: labeled
- attribute: loop_label
  is: has_body(Label, X), labeled_statement(Label), has_name(Label, Y)
  nouns: label ~1
  verbs: label ~1
  reads: labeled
- attribute: jump_label
  is: jump_statement(X), has_name(X, Y)
  nouns: label, target label
  adjectives: labeled, labelled
- kind: jump_statement
  nouns: jump statement, jump
  verbs: jump, exit ~1
  price: 10
- kind: break_statement
  nouns: break statement, break
  verbs: break, break out of, break from
  object: jumps_to
  price: 8
- kind: continue_statement
  nouns: continue statement, continue
  verbs: continue
  price: 8
- edge: jumps_to
  nouns: target
  verbs: leave, exit, target, jump out of, jump to, terminate
  prepositions: out of
  reads: jumps to
  traits: [single]
- kind: return_statement
  nouns: return statement, return, exit point, early return
  verbs: return
  object: expression
  price: 8
- kind: bare_return
  is: return_statement(X), !has_expression(X, _)
  adjectives: bare, empty, void ~1, valueless
  verbs: return nothing, return no value
- edge: returns
  nouns: returned value, return value ~1, returned expression, result ~2
  verbs: return ~1, give back ~1
  reads: returns
  back:
    reads: is returned by
- kind: yield_statement
  nouns: yield statement, yield
  verbs: yield
  object: expression
  price: 8

# Exceptions

- kind: throw_statement
  nouns: throw statement, throw
  verbs: throw, raise, rethrow ~2
  object: expression
  price: 8
- kind: rethrow
  is: throw_statement(X), has_expression(X, E), accesses(E, V), catch_parameter(V)
  nouns: rethrow
  verbs: rethrow, re throw, throw again
  object: expression
- kind: try_statement
  nouns: try statement, try, try block ~1, try construct
  price: 8
- kind: try_block
  is: has_body(Try, X), try_statement(Try)
  nouns: try block, try body, try part/clause
- kind: try_catch
  is: try_statement(X), has_catch(X, _)
  nouns: try-catch statement, try catch, try catch block/statement
- kind: try_finally
  is: try_statement(X), has_finally(X, _)
  nouns: try-finally statement, try finally, try finally block/statement
- kind: try_with_resources
  nouns: try-with-resources statement, try with resource, try with resources/resource statement/block
  price: 9
- edge: resource
  is: has_resource(X, Y)
  nouns: resource, resource variable/declaration
  verbs: open, manage, close ~1, declare ~1, acquire
  prepositions: on ~1, over ~1
  price: 4
- kind: resource_variable
  nouns: resource variable, resource
- kind: catch_clause
  nouns: catch clause, catch, catch block/statement/handler/branch, handler, exception handler
  price: 8
- kind: multi_catch
  nouns: multi-catch clause, multicatch, multi catch, multi catch clause/block/statement, multicatch clause/block, union catch
  price: 9
- edge: catch
  is: has_catch(X, Y)
  nouns: catch clause, catch, catch block/statement/handler/branch, handler, exception handler
  price: 4
  back:
    price: 6
- edge: catches
  nouns: caught type, exception type, caught exception type, type ~1, exception ~1, alternative
  verbs: catch, handle, intercept, trap, list ~1, name ~1, swallow ~1, ignore ~1
  prepositions: for, of, on ~1
  price: 3
  reads: catches
  traits: [remote]
  back:
    reads: is caught by
- kind: catch_parameter
  nouns: catch parameter, exception variable/parameter, catch variable, caught exception, exception ~2, parameter ~2
  price: 9
- edge: catch_parameter
  is: has_parameter(X, Y), catch_parameter(Y)
  nouns: exception variable, exception parameter, caught exception, catch variable/parameter, variable ~1, exception ~2
  traits: [single]
- kind: finally_clause
  nouns: finally clause, finally, finally block/statement/part/section
  price: 8
- edge: finally
  is: has_finally(X, Y)
  nouns: finally clause, finally, finally block/statement/part/section
  price: 4
  traits: [single]

# Assertions and locks

- kind: assert_statement
  nouns: assert statement, assert, assertion
  verbs: assert
  price: 8
- edge: message
  is: has_message(X, Y)
  nouns: message, detail, detail/error/failure message, detail expression, explanation
  price: 5
  traits: [single]
- kind: synchronized_statement
  nouns: synchronized statement, synchronized block/section/region, synchronization, synchronization block, critical section, synchronized ~1, locking, lock ~2, block ~3
  verbs: synchronize, lock ~1
  object: lock
  price: 8
- edge: lock
  is: has_lock(X, Y)
  nouns: lock, monitor, lock object/expression, mutex, expression ~1
  verbs: lock, hold, take, acquire
  prepositions: on, upon, over ~1
  price: 3
  traits: [single]

