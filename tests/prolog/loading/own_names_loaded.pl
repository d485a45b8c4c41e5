% What is loaded while the program runs comes before the library, which is still there for the other names.
% flags: -L parts
% stdout: [friday,january,12,sum]
% stdout: monday 7
% stdout: woken
% stdout: f(b)
% stdout: mine
:- module(planner, [main/0]).
:- use_module(library(when)).

user:calendar(monday).

main :-
    consult(parts/diary),
    when(party, A), frozen(lake, B), edges(cube, C), simple(D), write([A, B, C, D]), nl,
    use_module(parts/date),
    Goal =.. [today, Day], call(Goal), day_of_the_week(date(2024, 1, 7), Number), format('~w ~w~n', [Day, Number]),
    freeze(X, local), X = 1,
    Term = f(a), setarg(1, Term, b), write(Term), nl,
    whenever(Whose), write(Whose), nl.

local :- write(woken), nl.
