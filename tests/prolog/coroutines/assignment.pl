% Changing a term.
:- include(cases).
:- initialization(main).
:- dynamic(stored/1).

name(Name) :-
    member(Name, [undone, list, unbound, absent, negative, no_term, thrown, counter, lasting, copied, variables, linked,
                  deep, fact, stored, shared, duplicate, found, global, backtrackable, link_value, old, cyclic,
                  foreach, lambda, twice, linked_bindings, moved]).

case(undone, T) :- T = f(0, 0), setarg(1, T, a), ( setarg(1, T, g(b)), setarg(2, T, 1.5) ; true ).
case(list, L) :- L = [a, b], setarg(2, L, [c, d]).
case(unbound, T) :- functor(T, f, 2), ( setarg(1, T, a), setarg(1, T, b) ; true ).
case(absent, T) :- T = f(a), ( setarg(0, T, b) ; setarg(2, T, b) ; nb_setarg(2, T, b) ).
case(negative, _) :- setarg(-1, f(a), b).
case(no_term, _) :- setarg(1, _, b).
case(thrown, T) :- T = f(a, a), catch(( setarg(1, T, b), nb_setarg(2, T, g(b)), throw(up) ), up, true).
case(counter, N) :-
    T = count(0), forall(between(1, 100, I), ( arg(1, T, A), B is A + I, nb_setarg(1, T, B) )), T = count(N).
case(lasting, T) :-
    T = t([], 0.0, 1),
    (   between(1, 5, I), T = t(L, F, B), G is F + 0.5, C is B * 10 ^ 10,
        nb_setarg(1, T, [I|L]), nb_setarg(2, T, G), nb_setarg(3, T, C), fail
    ;   numlist(1, 100, _)
    ).
case(copied, T-X) :- T = f(a), nb_setarg(1, T, g(X)), X = 1.
case(variables, T) :- T = f(a), ( once(( digit(_), nb_setarg(1, T, g(_)) )), T = f(g(X)), numlist(1, 2, X) ; true ).
case(linked, L) :-
    Root = [start], State = last(Root),
    (   between(1, 5, I), duplicate_term([i(I)], Cell), arg(1, State, Last),
        nb_linkarg(2, Last, Cell), nb_linkarg(1, State, Cell), fail
    ;   numlist(1, 100, _), L = Root
    ).
case(deep, T) :- T = f(none), ( descend(300, T), fail ; numlist(1, 1000, _) ).
case(fact, A-B) :- fact(A), A = f(Inner), setarg(1, Inner, b), fact(B).
case(stored, A-B) :- assertz(stored(f(a))), stored(A), nb_setarg(1, A, b), stored(B).
case(shared, T) :- T = f(_, g(a)), copy_term(T, f(_, G)), setarg(1, G, b).
case(duplicate, T) :- T = f(g(a)), duplicate_term(T, f(G)), setarg(1, G, b), arg(1, T, H), \+ same_term(G, H).
case(found, T-L) :- T = f(a), findall(T, digit(_), L), L = [First|_], setarg(1, First, b).
case(global, T) :-
    nb_setval(key, f(0)), forall(digit(D), ( nb_getval(key, F), nb_setarg(1, F, g(D)) )), nb_getval(key, T).
case(backtrackable, T) :- b_setval(key, f(0)), b_getval(key, F), ( setarg(1, F, 1) ; true ), b_getval(key, T).
case(link_value, T) :- \+ \+ ( numlist(1, 3, L), nb_linkval(key, L) ), numlist(4, 9, _), nb_getval(key, T).
case(old, T) :-
    T = f(0, 0), garbage_collect,
    ( digit(D), numlist(1, D, L), setarg(1, T, L), nb_setarg(2, T, L), setarg(1, T, [0|L]), garbage_collect ; true ).
case(cyclic, yes) :- T = f(a), setarg(1, T, T), cyclic_term(T).
case(foreach, T) :- T = f(0, _), foreach(digit(D), setarg(1, T, D)).
case(lambda, N) :- T = f(0), G = ([D]>>nb_setarg(1, T, D)), forall(digit(D), call(G, D)), arg(1, T, N).
case(twice, Copy) :- T = f(a, _), copied(g(T, T), Copy), arg(1, Copy, F), setarg(1, F, b).
case(linked_bindings, T-L) :-
    T = f([]), nb_linkval(key, []), link_digits(T, _, _, _), numlist(1, 100, _), nb_getval(key, L).
case(moved, U) :- functor(T, f, 1), arg(1, T, A), digit(A), U = g(A), setarg(1, T, b).

copied(Term, Copy) :- duplicate_term(Term, Copy).
copied(Term, Copy) :- copy_term(Term, Copy).
copied(Term, Copy) :- findall(Term, true, [Copy]).
copied(Term, Copy) :- catch(throw(Term), Copy, true).
copied(Term, Copy) :- nb_setval(key, Term), nb_getval(key, Copy).
copied(Term, Copy) :- Box = box(0), nb_setarg(1, Box, Term), arg(1, Box, Copy).

link_digits(T, D, Old, Older) :-
    digit(D), arg(1, T, Old), nb_linkarg(1, T, [d(D)|Old]), nb_getval(key, Older), nb_linkval(key, [D|Older]), fail.
link_digits(_, _, _, _).

descend(N, T) :- N > 0, nb_setarg(1, T, down(N)), M is N - 1, descend(M, T).
descend(N, T) :- arg(1, T, Before), functor(Before, Name, _), nb_setarg(1, T, up(N, Name)).

fact(f(g(a))).

digit(1).
digit(2).

% stdout: undone: f(g(b),1.5) f(a,0)
% stdout: list: [a,c,d]
% stdout: unbound: f(b,A) f(A,B)
% stdout: absent:
% stdout: negative: domain_error(not_less_than_zero,-1)
% stdout: no_term: instantiation_error
% stdout: thrown: f(a,g(b))
% stdout: counter: 5050
% stdout: lasting: t([5,4,3,2,1],2.5,100000000000000000000000000000000000000000000000000)
% stdout: copied: f(g(A))-1
% stdout: variables: f(g([1,2])) f(g(A))
% stdout: linked: [start,i(1),i(2),i(3),i(4),i(5)]
% stdout: deep: f(up(300,up))
% stdout: fact: f(g(b))-f(g(a))
% stdout: stored: f(b)-f(a)
% stdout: shared: f(A,g(b))
% stdout: duplicate: f(g(a))
% stdout: found: f(a)-[f(b),f(a)]
% stdout: global: f(g(2))
% stdout: backtrackable: f(1) f(0)
% stdout: link_value: [1,2,3]
% stdout: old: f([0,1],[1]) f([0,1,2],[1,2]) f(0,[1,2])
% stdout: cyclic: yes
% stdout: foreach: f(2,A)
% stdout: lambda: 2
% stdout: twice: g(f(b,A),f(b,A)) g(f(b,A),f(b,A)) g(f(b,A),f(b,A)) g(f(b,A),f(b,A)) g(f(b,A),f(b,A)) g(f(b,A),f(b,A))
% stdout: linked_bindings: f([d(2),d(1)])-[2,1]
% stdout: moved: g(1) g(2)
