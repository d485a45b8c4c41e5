% Small tables of facts, which are looked up in data or gone through by a loop, and recursion over known lists.
% The expected lines are SWI-Prolog's.
% stdout: [mercury-0-[hot],venus-0-[hot,cloudy],earth-1-[wet],mars-2-[],jupiter-95-[giant,2.5],neptune-16-[giant,100000000000000000000]]
% stdout: [earth]
% stdout: [mercury,venus]
% stdout: [1]
% stdout: [1,16,0]
% stdout: [none,4,1,none,1,4,none,16,25,none]
% stdout: [none,none,none,none]
% stdout: [[A,b,A]-A]
% stdout: [[]-[1,2],[1]-[2],[1,2]-[]]
% stdout: [[A]-[a,A,z]]
% stdout: [3,2305843009213693951,2.0]
% stdout: type_error(evaluable,a/0)
% stdout: [105]
% stdout: [31]

planet(mercury, 0, [hot]).
planet(venus, 0, [hot, cloudy]).
planet(earth, 1, [wet]).
planet(mars, 2, []).
planet(jupiter, 95, [giant, 2.5]).
planet(neptune, 16, [giant, 100000000000000000000]).

square(-2, 4).
square(-1, 1).
square(1, 1).
square(2, 4).
square(4, 16).
square(5, 25).

moons(Name, Moons) :- planet(Name, Moons, _), true.
squared(N, Result) :- ( square(N, Square) -> Result = Square ; Result = none ).

join([], Ys, Ys).
join([X|Xs], Ys, [X|Zs]) :- join(Xs, Ys, Zs).

sum([], Sum, Sum).
sum([X|Xs], Sum0, Sum) :- Sum1 is Sum0 + X, sum(Xs, Sum1, Sum).

grow([_|Xs], N, Length) :- N < 30, !, M is N + 1, grow([a, a|Xs], M, Length).
grow([X|Xs], _, Length) :- length([X|Xs], Length).

show(Template, Goal) :-
    catch(findall(Template, Goal, All), error(All, _), true),
    numbervars(All, 0, _),
    print(All), nl.

main :-
    show(P-M-Ks, planet(P, M, Ks)),
    show(P, (planet(P, M, _), M > 0, !)),
    show(P, planet(P, 0, _)),
    show(X, square(X, X)),
    show(M, (member(P, [earth, pluto, neptune, 3, f(x), moons, mercury]), moons(P, M))),
    show(R, (between(-3, 6, N), squared(N, R))),
    show(R, (member(N, [1.0, a, 1152921504606846975, -1152921504606846976]), squared(N, R))),
    show(Zs-A, join([A, b], [A], Zs)),
    show(Xs-Ys, join(Xs, Ys, [1, 2])),
    show(T-Zs, (join([a|T], [z], Zs), Zs = [_, _, _], !)),
    show(S, (member(X, [1, 1152921504606846975, 0.5]), sum([X, X, 1], 0, S))),
    show(S, sum([1, a], 0, S)),
    show(S, sum([1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14], 0, S)),
    show(L, grow([a], 0, L)).

:- initialization(main).
