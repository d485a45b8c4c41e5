% A changing database: accounts that are updated in place, a memo table, and a search that marks where it has been.

:- dynamic(balance/2).
:- dynamic(transfers/1).
:- dynamic(known/2).
:- dynamic(link/2).
:- dynamic(seen/1).

open_accounts :-
    assertz(transfers(0)),
    forall(between(0, 499, Account), assertz(balance(Account, 1000))).

transfer(From, To, Amount) :-
    balance(From, Available),
    Available >= Amount, !,
    change(From, -Amount),
    change(To, Amount),
    retract(transfers(Count0)), !,
    Count is Count0 + 1,
    assertz(transfers(Count)).
transfer(_, _, _).

change(Account, Amount) :-
    retract(balance(Account, Old)), !,
    New is Old + Amount,
    assertz(balance(Account, New)).

trade(N) :-
    From is N * 7919 mod 500,
    To is (N * N + 13) mod 500,
    Amount is N mod 300,
    transfer(From, To, Amount).

chain(1, 0) :- !.
chain(N, Length) :- known(N, Length), !.
chain(N, Length) :-
    ( N mod 2 =:= 0 -> Next is N // 2 ; Next is 3 * N + 1 ),
    chain(Next, Shorter),
    Length is Shorter + 1,
    assertz(known(N, Length)).

make_links :-
    forall((between(0, 1999, Node), between(1, 3, K)), (Other is (Node * (K + 2) + K) mod 2000, assertz(link(Node, Other)))).

visit(Node) :- seen(Node), !.
visit(Node) :- assertz(seen(Node)), forall(link(Node, Next), visit(Next)).

reached(Start, Count) :-
    retractall(seen(_)),
    visit(Start),
    findall(Node, seen(Node), Nodes),
    length(Nodes, Count).

main :-
    open_accounts,
    forall(between(1, 60000, N), trade(N)),
    transfers(Transfers),
    forall(between(1, 20000, N), chain(N, _)),
    chain(19999, Length),
    make_links,
    findall(Count, (between(1, 20, Start), reached(Start, Count)), Counts),
    write(Transfers-Length-Counts), nl.

:- initialization((main, halt)).
