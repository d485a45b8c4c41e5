% Grammar rules, the expansion hooks and conditional compilation. The answers are SWI-Prolog's.
% stdout: 14
% stdout: b-[b,c]
% stdout: [1-1,2-4,3-9]
% stdout: 42
% stdout: second
% stdout: [[x,x]]
:- initialization(main).

sum(V) --> product(A), ( [+] -> sum(B), { V is A + B } ; { V = A } ).
product(V) --> [A], ( [*], !, product(B), { V is A * B } ; { V = A } ).
peek(X), [X] --> [X].
two(Item) --> call(Item), Item, \+ [_].
x --> [x].

term_expansion(squares(N), Facts) :- findall(square(I, S), ( between(1, N, I), S is I * I ), Facts).
goal_expansion(double(X, Y), Y is 2 * X).

squares(3).

:- if(square(4, _)).
choice(first).
:- if(true).
choice(nested).
:- endif.
:- elif(square(3, 9)).
choice(second).
:- else.
choice(third).
:- endif.

main :-
    phrase(sum(V), [2, +, 3, *, 4]), write(V), nl,
    phrase(peek(P), [b, c], Rest), write(P-Rest), nl,
    findall(I-S, square(I, S), Squares), write(Squares), nl,
    ( true -> double(21, D) ; D = none ), write(D), nl,
    forall(choice(C), ( write(C), nl )),
    findall(L, ( length(L, 2), phrase(two(x), L, []) ), Ls), write(Ls), nl.
