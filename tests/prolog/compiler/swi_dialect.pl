% Inline code in SWI-Prolog's dialect. The terms are data, so the compiler cannot work out the answers.
:- expects_dialect(swi).
:- dynamic(term/1).
:- dynamic(pair/2).

term(a).  term("a").  term(a()).  term([]).  term('[]').  term([a]).  term(f(a)).  term(1r3).
term(36893488147419103232).

pair(6, 3).  pair(7, 2).  pair(-7, 2).  pair(6, -3).  pair(0, -5).  pair(1, 2.5).  pair(2.5, 0).  pair(2, -1).
pair(1r2, 2).  pair(1.5NaN, 1).

type(X, atom) :- atom(X).
type(X, atomic) :- atomic(X).
type(X, callable) :- callable(X).
type(X, compound) :- compound(X).
type(X, string) :- string(X).
type(X, integer) :- integer(X).
type(X, rational) :- rational(X).

% Enough keys for a switch, most with the same name.
key(a, 1).  key("a", 2).  key(a(), 3).  key([], 4).  key('[]', 5).  key(b, 6).

parts(X, Name/Arity) :- functor(X, Name, Arity).

value(X, Y, Z) :- Z is X / Y.
value(X, Y, Z) :- Z is X / Y * 2 + 1.
value(X, Y, Z) :- Z is X ** Y.

% With `nan` neither comparison holds.
order(X, Y, below) :- X < Y.
order(X, Y, not_below) :- X >= Y.
order(X, Y, O) :- number(X), number(Y), ( X < Y -> O = less ; X >= Y -> O = more ; O = neither ).

places(N, Term, Argument) :- arg(N, Term, Argument), N > 1.

all(X, Goal, Xs) :- findall(X, catch(Goal, error(_, _), X = error), Xs).

main :- term(X), all(A, ( type(X, A) ; key(X, A) ; parts(X, A) ), As), writeq(X: As), nl, fail.
main :- pair(X, Y), all(Z, value(X, Y, Z), Zs), all(O, order(X, Y, O), Os), writeq(Zs-Os), nl, fail.
main :-
    all(N-A, places(N, f(a, b, c), A), Places), writeq(Places), nl,
    term([_|Tail]), parts([a|Tail], Name/Arity), functor(List, Name, Arity), List = [x|y], writeq(List), nl.

:- initialization(main).

% stdout: a:[atom,atomic,callable,1,a/0]
% stdout: "a":[atomic,string,2,"a"/0]
% stdout: a():[callable,compound,3,error]
% stdout: []:[atomic,4,[]/0]
% stdout: '[]':[atom,atomic,callable,5,'[]'/0]
% stdout: [a]:[callable,compound,'[|]'/2]
% stdout: f(a):[callable,compound,f/1]
% stdout: 1r3:[atomic,rational,1r3/0]
% stdout: 36893488147419103232:[atomic,integer,rational,36893488147419103232/0]
% stdout: [2,5,216]-[not_below,more]
% stdout: [3.5,8.0,49]-[not_below,more]
% stdout: [-3.5,-6.0,49]-[below,less]
% stdout: [-2,-3,0.004629629629629629]-[not_below,more]
% stdout: [0,1,error]-[not_below,more]
% stdout: [0.4,1.8,1]-[below,less]
% stdout: [error]-[not_below,more]
% stdout: [-2,-3,0.5]-[not_below,more]
% stdout: [1r4,3r2,1r4]-[below,less]
% stdout: [error]-[neither]
% stdout: [2-b,3-c]
% stdout: [x|y]
