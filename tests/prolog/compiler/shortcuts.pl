% Built-ins and unifications that have inline cases agree with the same goals called at run time.
% skip: stress
% stdout: 3468 agree

value(X) :-
    member(X, [_, 0, 1, -1, 1152921504606846975, 1152921504606846976, 1.0, f, '.', [], f(a), f(_), f(a, b), f(a, c),
               g(a, b), [a], [a|_]]).

term_expansion(goals(Goals), Clauses) :-
    findall((case(X, Y, Goal, Outcome) :- copy_term(Goal, Before), catch((Goal -> Did = true ; Did = false), error(Did, _), true),
                                          Outcome = Before-Did),
            member(g(X, Y, Goal), Goals), Clauses).

goals([g(X, Y, succ(X, Y)), g(X, _, succ(X, _)), g(_, Y, succ(_, Y)), g(X, _, succ(X, X)),
       g(X, Y, X =.. [Y, _]), g(X, Y, X =.. [Y, a, _]), g(X, Y, _ =.. [X, Y, Y]), g(X, Y, X =.. [f, Y]),
       g(X, Y, X =.. [Y, Y, b]), g(X, Y, X = Y), g(X, Y, X == Y), g(X, Y, X \= Y)]).

agrees(Goal, Before-Did) :-
    catch((Before -> Expected = true ; Expected = false), error(Expected, _), true),
    Goal-Did =@= Before-Expected.

main :-
    findall(Goal-Outcome, ( value(X), value(Y), case(X, Y, Goal, Outcome) ), Cases),
    forall(( member(Goal-Outcome, Cases), \+ agrees(Goal, Outcome) ), ( print(Goal-Outcome), nl )),
    length(Cases, Count),
    write(Count), write(' agree'), nl.

:- initialization(main).
