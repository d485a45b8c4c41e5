% A program can run some of its own tests.
% stdout: two
% stdout: failed
% stderr: 1 passed, 0 failed
% stderr: 1 passed, 1 failed
:- use_module(library(plunit)).

:- begin_tests(first).
test(one) :- fail.
test(two) :- writeln(two).
:- end_tests(first).

:- begin_tests(second).
test(one).
test(two) :- fail.
:- end_tests(second).

main :- run_tests(first:two), ( run_tests(second) -> true ; writeln(failed) ).
