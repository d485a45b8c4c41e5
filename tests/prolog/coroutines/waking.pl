% Goals wake before the next call, cut or choice, wherever the variable was bound.
:- include(cases).
:- initialization(main).
:- dynamic((fact/1, rule/2, item/1)).

name(Name) :-
    member(Name, [order, neck_cut, last_clause, guard, condition, negation, soft_cut, branch, built_in, between, opaque,
                  choices, facts, rules, clause, retract, called, findall, ball, throws, clean_up, not_unifiable,
                  memberchk, subsumes, joined, hooks, emptied, no_hook, stale, stale_test, open_list, foreach,
                  producer]).

case(order, done) :- freeze(X, say(x1)), freeze(Y, say(y)), freeze(X, say(x2)), f(Y, X) = f(1, 2), say(after).
case(neck_cut, X) :- freeze(X, X > 1), first(X).
case(last_clause, Y) :- freeze(X, member(Y, [a, b])), only(X).
case(guard, Z) :- freeze(X, Y = 5), larger(X, Y, Z).
case(condition, R) :- freeze(X, fail), ( X = 1 -> R = then ; R = else ).
case(negation, X) :- freeze(X, X > 1), \+ X = 1, \+ \+ X = 2.
case(soft_cut, Y) :- freeze(X, member(Y, [a, b])), ( X = 1 *-> true ; Y = none ).
case(branch, Y-Z) :- freeze(X, Y = woken), X = 1, ( Z = 1 ; Z = 2 ).
case(built_in, Z) :- freeze(X, Y is X * 2), atom_length(abc, X), Z is Y + 1.
case(between, X) :- freeze(X, X mod 2 =:= 0), between(1, 6, X).
case(opaque, Y-Z) :- freeze(X, member(Y, [a, b])), freeze(X, !), member(Z, [1, 2]), X = 1.
case(choices, Y) :- freeze(X, member(Y, [a, b, c])), X = 1, Y \== a, !.
case(facts, X) :- forall(between(1, 3, N), assertz(fact(N))), freeze(X, X > 1), once(fact(X)).
case(rules, X-Y) :-
    assertz((rule(1, Y) :- !, Y = one)), assertz((rule(N, Y) :- N = 2, nonvar(Y), !)), assertz(rule(3, last)),
    freeze(X, ( X > 1, member(Y, [a, b]) )), rule(X, Y).
case(clause, X) :- freeze(X, X > 2), once(clause(fact(X), true)).
case(retract, X-Left) :-
    forall(between(1, 3, N), assertz(item(N))), freeze(X, X > 1), once(retract(item(X))), findall(N, item(N), Left).
case(called, X) :- freeze(X, X > 1), Goal = ( member(X, [1, 2, 3]), ! ), call(Goal).
case(findall, L) :- freeze(X, Y is X * X), findall(Y, member(X, [1, 2, 3]), L).
case(ball, Y) :- freeze(X, Y = got(X)), catch(throw(up), X, say(Y)).
case(throws, X) :- freeze(X, throw(error(inner, _))), X = 1.
case(clean_up, done) :- freeze(X, call_cleanup(member(_, [1, 2]), say(cleaned))), only(X), say(after).
case(not_unifiable, X) :- freeze(X, X > 1), X \= 1, \+ X \= 2.
case(memberchk, X) :- freeze(X, X > 1), memberchk(X, [1, 2, 3]).
case(subsumes, X) :- freeze(X, X > 1), subsumes_term(X, 2), \+ subsumes_term(X, 1).
case(joined, X) :- freeze(X, say(x)), freeze(Y, say(y)), Y = X, show(X), X = 1.
case(hooks, X) :- put_attr(X, user, 1), freeze(X, say(frozen)), put_attr(Y, user, 2), X = Y, X = a.
case(emptied, X) :- put_attr(X, user, 1), del_attr(X, user), put_attr(Y, user, 2), X = Y.
case(no_hook, X) :- put_attr(X, nowhere, 1), X = 1.
case(stale, X) :- freeze(X, say(once)), ( f(X, a) = f(1, b) ; f(X, a) = f(2, a) ).
case(stale_test, R) :- freeze(X, true), digits(L), ( f(X, a) = f(1, b) ; L \= [1, 2] -> R = unlike ; R = alike ).
case(open_list, L) :- freeze(L, digits(L)), memberchk(2, [a|L]).
case(foreach, X) :- freeze(X, say(once)), foreach(member(N, [1, 2]), dif(X, N)), \+ X = 2, X = 3.
case(producer, Sum) :- sum(Numbers, 0, Sum), numlist(1, 100, All), feed(All, Numbers).

attr_unify_hook(Value, Other) :- ( var(Other) -> say(hook(Value)) ; say(hook(Value, Other)) ).

first(1) :- !.
first(2) :- !.
first(3).

only(1) :- !.

digits(L) :- numlist(1, 2, L).

larger(1, Y, Z) :- Y > 9, Z = large.
larger(2, Y, Z) :- Y > 2, Z = small.

sum(List, Before, Sum) :- freeze(List, ( List = [N|Ns] -> Next is Before + N, sum(Ns, Next, Sum) ; Sum = Before )).

feed([], []).
feed([N|Ns], [N|Ms]) :- feed(Ns, Ms).

% stdout: order: y x1 x2 after done
% stdout: neck_cut: 2
% stdout: last_clause: a
% stdout: guard: small
% stdout: condition: else
% stdout: negation: A [freeze(A,user:(A>1))]
% stdout: soft_cut: a b
% stdout: branch: woken-1 woken-2
% stdout: built_in: 7
% stdout: between: 2 4 6
% stdout: opaque: a-1 b-1 a-2 b-2
% stdout: choices: b
% stdout: facts: 2
% stdout: rules: 2-a
% stdout: clause: 3
% stdout: retract: 2-[3]
% stdout: called: 2
% stdout: findall: [1,4,9]
% stdout: ball: got(up) got(up)
% stdout: throws: inner
% stdout: clean_up: cleaned after done
% stdout: not_unifiable: A [freeze(A,user:(A>1))]
% stdout: memberchk: 2
% stdout: subsumes: A [freeze(A,user:(A>1))]
% stdout: joined: A [freeze(A,user:say(x)),freeze(A,user:say(y))] x y 1
% stdout: hooks: hook(2) hook(1,a) frozen a
% stdout: emptied: A [put_attr(A,user,2)]
% stdout: no_hook: hook(1,1) 1
% stdout: stale: once 2
% stdout: stale_test: alike
% stdout: open_list: [1,2]
% stdout: foreach: once once 3
% stdout: producer: 5050
