% Every way for a test to end. The program's own start does not run, and the tests see its module's private predicates.
% flags: --test
% stdout: set up
% stdout: cleaned up
% stdout: 11 passed, 11 failed
% status: 1
% stderr: outcomes.pl:36: test good:blocked is blocked: not_yet
% stderr: test good:skipped is skipped
% stderr: test good:choice passed, but left a choice point
% stderr: outcomes.pl:42: test bad:fails failed: its goal failed
% stderr: expected 3
% stderr: test bad:cases for [2] failed
% stderr: the assertion 1>2 does not hold
% stderr: outcomes.pl:50: test bad:unreadable failed: it could not be compiled
% stderr: the unknown option quickly
:- module(outcomes, []).
:- initialization(main, main).
:- initialization(start).

main :- write(main), nl.
start :- write(start), nl, halt.

small(1).
small(2).

:- begin_tests(good, [setup(writeln('set up')), cleanup(writeln('cleaned up'))]).
test(plain) :- small(1), !.
test(compared, X =:= 2) :- X = 1 + 1.
test(all, all(X == [1, 2])) :- small(X).
test(set, set(X == [2, 1])) :- small(X) ; small(X).
test(fails, fail) :- small(3).
test(throws, throws(up(_))) :- throw(up(1)).
test(error, error(type_error(evaluable, a/0))) :- X = a, _ is X.
test(bound_by_setup, [setup(X = 2), true(X > 1), nondet]) :- small(X).
test(choice) :- small(_).
test(blocked, blocked(not_yet)) :- fail.
test(skipped, condition(fail)) :- fail.
test(known, fixme(later)) :- fail.
:- end_tests(good).

:- begin_tests(bad).
test(fails) :- small(3).
test(wrong, X == 3) :- small(X).
test(succeeds, fail) :- small(1).
test(cases, forall(small(X))) :- X < 2.
test(raises) :- throw(up).
test(other_error, error(type_error(_, _))) :- throw(error(_, _)).
test(asserts) :- assertion(1 > 2).
test(too_few, all(X == [1, 2, 3])) :- small(X).
test(unreadable) :- small(.
test(option, quickly).
test(missing) :- undefined.
test(after_the_rest).
:- end_tests(bad).
