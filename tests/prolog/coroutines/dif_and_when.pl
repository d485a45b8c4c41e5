% dif/2 and when/2.
:- use_module(library(dif)).
:- use_module(library(when)).
:- include(cases).
:- initialization(main).

name(Name) :-
    member(Name, [waits, same, aliased, narrowed, settled, together, deeper, cyclic, long, permutations, nonvar, ground,
                  both, either, decided, unbound, unknown, in_order, long_ground]).

case(waits, X) :- dif(X, a), ( true ; member(X, [a, b]) ).
case(same, X) :- dif(f(X), f(X)).
case(aliased, X-Y) :- dif(X, Y), ( X = Y ; X = Z, Y = Z ; X = 1, Y = 1 ; X = 1, Y = 2 ; Y = 1 ).
case(narrowed, X-Y) :- dif(f(X, Y), f(1, 2)), ( true ; X = 1 ; X = 1, Y = 2 ).
case(settled, Y) :- dif(f(X, Y), f(1, 2)), X = 3, \+ attvar(Y).
case(together, X) :- dif(f(X, Y), f(1, 2)), X = Y.
case(deeper, A-B) :- dif(X, Y), X = f(A, 1), Y = f(2, B), member(A-B, [2-1, 2-2, 1-1]).
case(cyclic, R) :- dif(X, Y), X = f(X), ( Y = f(f(Y)), R = equal ; Y = f(g(Y)), R = different ).
case(long, Last) :-
    length(Xs, 500), numlist(1, 499, Ns), append(Ns, [a], Ys), dif(Xs, Ys),
    append(Ns, [Last], Xs), member(Last, [a, b]).
case(permutations, L) :- L = [A, B, C], dif(A, B), dif(A, C), dif(B, C), maplist(digit, L).
case(nonvar, X) :- when(nonvar(X), say(woken)), ( true ; X = f(_) ).
case(ground, X) :- when(ground(X), say(woken)), X = f(Y, Z), ( Y = 1 ; Z = 1, Y = 2 ).
case(both, X-Y) :- when(( nonvar(X), nonvar(Y) ), say(woken)), ( X = 1 ; Y = 1, X = 2 ).
case(either, X-Y) :- when(( nonvar(X) ; nonvar(Y) ), say(woken)), ( true ; Y = 1 ; X-Y = 1-2 ).
case(decided, X-Y) :- when(?=(X, Y), say(woken)), ( X = Y ; X = 1 ; X = f(_), Y = g(_) ).
case(unbound, _) :- when(( nonvar(_), _ ), true).
case(unknown, _) :- when(atom(_), true).
case(in_order, X) :- when(nonvar(X), say(a)), when(ground(X), say(b)), freeze(X, say(c)), dif(X, 1), digit(X).
case(long_ground, Sum) :- length(L, 500), when(ground(L), sum_list(L, Sum)), numlist(1, 500, Ns), maplist(=, L, Ns).

digit(1).
digit(2).
digit(3).

% stdout: waits: A [dif(A,a)] b
% stdout: same:
% stdout: aliased: 1-2 A-1 [dif(A,1)]
% stdout: narrowed: A-B [dif(f(A,B),f(1,2))] 1-A [dif(A,2)]
% stdout: settled: A
% stdout: together: A
% stdout: deeper: 2-2 1-1
% stdout: cyclic: different
% stdout: long: b
% stdout: permutations: [1,2,3] [1,3,2] [2,1,3] [2,3,1] [3,1,2] [3,2,1]
% stdout: nonvar: A [when(nonvar(A),user:say(woken))] woken f(A)
% stdout: ground: f(1,A) [when(ground(f(1,A)),user:say(woken))] woken f(2,1)
% stdout: both: 1-A [when(nonvar(A),user:say(woken))] woken 2-1
% stdout: either: A-B [when((nonvar(A);nonvar(B)),user:say(woken))] woken A-1 woken 1-2
% stdout: decided: woken A-A 1-A [when(?=(1,A),user:say(woken))] woken f(A)-g(B)
% stdout: unbound: instantiation_error
% stdout: unknown: domain_error(when_condition,atom(A))
% stdout: in_order: a b c a b c 2 a b c 3
% stdout: long_ground: 125250
