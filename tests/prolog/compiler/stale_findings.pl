% What the compiler has found out about a term holds only while that term has the same value.

:- dynamic(marks/3).
marks(1, 2, 30).

larger(A, B, M) :- ( A >= B -> M = A ; M = B ).

% A failed branch compared its own value of M.
over_ten(A, B, C, M) :-
    (   larger(A, B, M), M > 10 -> true
    ;   larger(B, C, M), M > 10 -> true
    ;   M = none
    ).

fee(Day, Fee) :- ( Day == sunday -> Fee = 1 ; Fee = 2 ), Fee > 1.
fee(Day, Fee) :- ( Day == sunday -> Fee = 5 ; Fee = 0 ), Fee > 1.

% An expression may have another value each time.
both(E) :- E < 1, E >= 1.

side(E, low) :- E < 1.
side(E, high) :- E >= 1.

% Of 400 tries, each outcome that has a chance of a quarter comes up.
outcomes(Outcomes) :-
    atom_codes(Name, "random"), E =.. [Name, 2],
    findall(Sides, ( between(1, 400, _), findall(Side, side(E, Side), Sides) ), All),
    findall(both, ( between(1, 400, _), both(E) ), Both),
    append(All, Both, Together), sort(Together, Outcomes).

% stdout: 30
% stdout: 5
% stdout: [[],both,[high],[low],[low,high]]
% stdout: [high]
% stdout: unbound
% stdout: unbound
case(M) :- marks(A, B, C), over_ten(A, B, C, M).
case(Fee) :- atom_codes(Day, "sunday"), fee(Day, Fee).
case(Outcomes) :- outcomes(Outcomes).
case(Sides) :- marks(A, B, _), E =.. [-, B, A], findall(Side, side(E, Side), Sides).
% Reading a global variable can bind a variable that no argument leads to, and backtracking undoes that.
case(Seen) :- b_setval(box, X), \+ \+ b_getval(box, full), ( var(X) -> Seen = unbound ; Seen = X ).
case(Seen) :- b_setval(box, f(X, b)), ( nb_getval(box, f(a, c)) -> true ; true ), ( var(X) -> Seen = unbound ; Seen = X ).

main :- forall(case(Answer), ( writeq(Answer), nl )).
