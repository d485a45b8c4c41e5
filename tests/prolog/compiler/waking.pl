% Goals wake at the same moments, and in the same order, whatever the optimiser has made of a clause.
:- dynamic(stored/1).
stored(1).
stored(2).

say(Name, X) :- put_attr(X, user, say(Name)).
attr_unify_hook(say(Name), Value) :- write(Name = Value), write(' ').

try(Name, Goal) :- write(Name), write(': '), ( Goal, write('yes, '), fail ; write(end) ), nl.

% Waking comes after the whole head, so not at all if a later argument does not match.
head(a, f(b), c).
head(x, f(y), z).

% The constant would be unified first, were there no goals to wake.
order(f(g(X), a), X).

% The structure is passed on and not built again, but its variable is still bound before the next argument's.
shared(f(1, X), 2, Y) :- keep(f(1, X), Y).
keep(X, X).

% The guard refutes the second clause, which wakes a goal before it gets there.
guarded(N, _) :- N > 0.
guarded(N, b) :- N =< 0.

% The second unification could pick the clause.
opened(X, Y) :- X = 1, Y = one.
opened(X, Y) :- X = 2, Y = two.

% A woken goal comes before the cut, and may send control to the next clause.
first(1) :- !.
first(2).

% These are inlined, and the cut is the caller's.
digit(1).
digit(2).
first_digit(X) :- digit(X), !.

% What was known of a variable does not outlast a woken goal.
still_unbound(X, Y) :- var(Y), X = 1, var(Y).

sum(X, Y) :- X is Y + 1, write(after), write(' ').

% Its result comes back in a register, and the other is built in holes.
count([], 0, []).
count([x|Xs], N, [N|Ns]) :- count(Xs, M, Ns), N is M + 1.

main :-
    try(head, ( say(p, A), say(q, B), head(A, f(B), z) )),
    try(order, ( say(p, A), say(q, B), order(f(A, B), 1) )),
    try(shared, ( say(p, A), say(q, B), shared(f(A, _), B, _) )),
    try(copy, ( say(p, A), say(q, B), select(A-k, [1-k|B], [2]) )),
    try(guarded, ( say(p, A), guarded(1, A) )),
    try(opened, ( say(p, A), opened(A, two) )),
    try(cut, ( dif(A, 1), first(A), write(A), write(' ') )),
    try(inlined, ( dif(A, 1), first_digit(A), write(A), write(' ') )),
    try(condition, ( dif(A, 1), ( A = 1 -> write('then ') ; write('else ') ) )),
    try(negation, ( freeze(A, fail), A \= 1 )),
    try(retract, ( dif(A, 1), ( retract(stored(A)), ! ), write(A), write(' ') )),
    try(unbound, ( freeze(A, B = 2), still_unbound(A, B) )),
    try(is, ( say(p, A), sum(A, 2) )),
    try(univ, ( say(p, A), stored(B), f(B, b) =.. [f, A, c] )),
    try(findall, findall(A, say(p, A), [1])),
    try(choices, ( freeze(A, member(B, [1, 2])), first(A), write(B), write(' ') )),
    try(retried, ( freeze(A, member(B, [1, 2])), count([A, x], N, Ns), write(B-N-Ns), write(' ') )),
    try(throw, catch(( freeze(A, throw(woken)), first(A) ), woken, write('caught '))),
    try(cleanup, ( freeze(A, call_cleanup(member(_, [1, 2]), write('cleaned '))), first_digit(A) )).

:- initialization(main).

% stdout: head: p=x q=y yes, end
% stdout: order: p=g(1) q=a yes, end
% stdout: shared: p=1 q=2 yes, end
% stdout: copy: p=1 q=[2] yes, end
% stdout: guarded: yes, p=b end
% stdout: opened: p=1 p=2 yes, end
% stdout: cut: 2 yes, end
% stdout: inlined: 2 yes, end
% stdout: condition: else yes, end
% stdout: negation: yes, end
% stdout: retract: 2 yes, end
% stdout: unbound: end
% stdout: is: p=3 after yes, end
% stdout: univ: end
% stdout: findall: p=1 yes, end
% stdout: choices: 1 yes, end
% stdout: retried: 1-2-[2,1] yes, 2-2-[2,1] yes, end
% stdout: throw: caught yes, end
% stdout: cleanup: cleaned yes, end
