% Attributes: changing them, copying them, and the goals that stand for them.
:- include(cases).
:- initialization(main).
:- dynamic(kept/1).

name(Name) :-
    member(Name, [put, undone, deleted, chain, snapshot, bound, module, attvars, copy, plain_copy, findall, bagof, ball,
                  global, assert, variant, numbervars, frozen, own_goals, residue, unifiable, decided, collected]).

case(put, X-V) :- put_attr(X, a, 1), put_attr(X, b, 2), put_attr(X, a, 3), get_attr(X, a, V).
case(undone, X) :- put_attr(X, a, 1), ( put_attr(X, a, 2) ; del_attr(X, a) ; true ).
case(deleted, X) :- put_attr(X, a, 1), put_attr(X, b, 2), del_attrs(X), \+ attvar(X), \+ get_attrs(X, _).
case(chain, Chain) :- put_attrs(X, att(a, 1, att(b, 2, []))), put_attr(X, c, 3), del_attr(X, b), get_attrs(X, Chain).
case(snapshot, V) :- put_attr(X, a, 1), get_attr(X, a, V), put_attr(X, a, 2).
case(bound, _) :- put_attr(x, a, 1).
case(module, _) :- put_attr(_, 1, 1).
case(attvars, N) :- put_attr(X, a, f(Y, _)), put_attr(Y, a, X), term_attvars(g(X, _), L), L == [X, Y], length(L, N).
case(copy, X-Y) :- freeze(X, say(woken)), copy_term(X, Y), Y = 1.
case(plain_copy, Y) :- freeze(X, fail), copy_term_nat(f(X, X), Y).
case(findall, L) :- findall(X, ( member(N, [1, 2.5]), put_attr(X, a, N) ), All), member(L, All).
case(bagof, Y) :- bagof(X, N^( member(N, [1, 2]), dif(X, N) ), L), member(Y, L).
case(ball, Y) :- catch(( dif(X, a), throw(f(X)) ), f(Y), true).
case(global, Y) :- \+ \+ ( put_attr(X, a, 1), nb_setval(key, f(X)) ), nb_getval(key, Y).
case(assert, Y) :- put_attr(X, a, 1), assertz(kept(X)), kept(Y).
case(variant, yes) :- put_attr(X, a, 1), put_attr(Y, a, 1), put_attr(Z, a, 2), X =@= Y, X \=@= Z, X \=@= _.
case(numbervars, Kind) :- freeze(X, true), catch(numbervars(f(X), 0, _), error(type_error(Kind, _), _), true).
case(frozen, yes) :- freeze(X, say(Y)), freeze(X, nl), frozen(X, G), G == (freeze(X, user:nl), freeze(X, user:say(Y))).
case(own_goals, X) :- put_attr(X, user, [red, green]).
case(residue, Vs) :- call_residue_vars(( freeze(_, nl), freeze(X, true), X = 1, \+ \+ dif(_, b) ), Vs).
case(unifiable, X-Y-U) :- freeze(X, fail), unifiable(f(X, Y), f(1, g(X)), U).
case(decided, yes) :- ?=(a, b), ?=(X, X), \+ ?=(X, _), freeze(Y, fail), \+ ?=(Y, 1).
case(collected, Values) :-
    length(Vs, 3), maplist(count(0), Vs),
    ( maplist(count(1), Vs), garbage_collect, maplist(count(2), Vs), garbage_collect ; garbage_collect ),
    maplist(counted, Vs, Values).

count(N, Variable) :- freeze(_, fail), put_attr(Variable, a, n(N)).

counted(Variable, N) :- get_attr(Variable, a, n(N)).

attribute_goals(Variable) --> { get_attr(Variable, user, Colours) }, [colour(Variable, Colours)].

% stdout: put: A-3 [put_attr(A,a,3),put_attr(A,b,2)]
% stdout: undone: A [put_attr(A,a,2)] A A [put_attr(A,a,1)]
% stdout: deleted: A
% stdout: chain: att(a,1,att(c,3,[]))
% stdout: snapshot: 1
% stdout: bound: uninstantiation_error(x)
% stdout: module: type_error(atom,1)
% stdout: attvars: 2
% stdout: copy: woken A-1 [freeze(A,user:say(woken))]
% stdout: plain_copy: f(A,A)
% stdout: findall: A [put_attr(A,a,1)] A [put_attr(A,a,2.5)]
% stdout: bagof: A [dif(A,1)] A [dif(A,2)]
% stdout: ball: A [dif(A,a)]
% stdout: global: f(A) [put_attr(A,a,1)]
% stdout: assert: A
% stdout: variant: yes
% stdout: numbervars: free_of_attvar
% stdout: frozen: yes
% stdout: own_goals: A [colour(A,[red,green])]
% stdout: residue: [A] [freeze(A,user:nl)]
% stdout: unifiable: A-B-[B=g(A),A=1] [freeze(A,user:fail)]
% stdout: decided: yes
% stdout: collected: [2,2,2] [0,0,0]
