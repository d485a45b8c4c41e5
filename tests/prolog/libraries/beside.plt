:- use_module(library(nowhere)).

:- begin_tests(beside).
test(sees, X == 1) :- private(X).
test(needs_the_library) :- from_nowhere.
:- end_tests(beside).
