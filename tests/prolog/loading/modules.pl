% Each module has its own names. The answers are SWI-Prolog's.
% stdout: colours loaded
% stdout: 9
% stdout: HI
% stdout: own
% stdout: user(1)
% stdout: shapes(1)
% stdout: user(1)
% stdout: [a]-[b]
% stdout: unknown-4
% stdout: existence_error(procedure,digit/3)
% stdout: [4,2]
% stdout: [shapes,blue,red]
% stdout: [1,2,3]
:- multifile colour/1.
:- use_module(parts/shapes).
:- use_module('parts/words', [shout/1]).
:- ensure_loaded(parts/colours).
:- ensure_loaded('parts/colours.pl').
:- dynamic memory/1.
:- initialization(main).

colour(red).
size(1).
:- include(parts/size).
size(3).

helper(_, own).
show(X) :- write(user(X)), nl.

main :-
    area(square(3), A), write(A), nl,
    square(2) covers square(1),
    shout(hi),
    helper(x, H), write(H), nl,
    twice(show, 1),
    remember(a), assertz(memory(b)), remembered(Theirs), findall(X, memory(X), Ours), write(Theirs-Ours), nl,
    words:area(square(1), U), Module = shapes, Module:helper(2, Four), write(U-Four), nl,
    Hidden = digit(_, [], _), catch(Hidden, error(E, _), (write(E), nl)),
    atom_codes('42', Codes), phrase(digits(Ds), Codes), write(Ds), nl,
    findall(C, colour(C), Colours), write(Colours), nl,
    findall(S, size(S), Sizes), write(Sizes), nl.
