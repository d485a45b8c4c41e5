% A module sees what it can call, and nobody sees the predicates that the compiler adds. The answers are SWI-Prolog's,
% less its own predicates.
% stdout: yyynynn
% stdout: [[colour,secret],colour,user,[inspector]]
% stdout: ['$mine'/1]-['$mine']
% stdout: :- dynamic '$mine'/1.
% stdout:
% stdout: '$mine'(2).
% stdout:
:- style_check(-discontiguous).
:- use_module(parts/inspector).
:- initialization(main).
:- dynamic '$mine'/1.

colour(red).

main :-
    inspect,
    maplist([X]>>assertz('$mine'(X)), [2]),
    findall(N/A, ( current_predicate(N/A), sub_atom(N, 0, 1, _, $) ), Keys),
    findall(N, ( predicate_property(H, defined), functor(H, N, _), sub_atom(N, 0, 1, _, $) ), Names),
    print(Keys-Names), nl,
    listing('$mine').

colour(blue).
