% A program that does not run its tests has nothing of them.
% stdout: none
:- begin_tests(unused).
:- dynamic fact/1.
:- initialization(writeln(loaded)).
fact(1).
test(one) :- fact(1).
:- end_tests(unused).

main :- ( current_predicate(plunit_unused:Key) -> print(Key) ; write(none) ), nl.
