% A value from nb_setarg/3 may lie where a negated goal had bound a variable. Backtracking must not touch it.
:- dynamic start/1.

start(c(1)).

one(Term) :- \+ \+ ( copy_term_nat(Term, Copy), numbervars(Copy, 0, _) ).
three(Term) :-
    \+ \+ ( copy_term_nat(Term, Copy), numbervars(Copy, 0, A), numbervars(Copy, A, B), numbervars(Copy, B, _) ).

change(Box, _) :- nb_setarg(1, Box, 1.5).
change(Box, one) :- one(yes), nb_setarg(1, Box, 2.5).
change(Box, three) :- three(yes), nb_setarg(1, Box, f(a, b, c)).

main :- forall(member(How, [one, three]), ( start(Box), ( change(Box, How), fail ; write(Box), nl ) )).

% stdout: c(2.5)
% stdout: c(f(a,b,c))
