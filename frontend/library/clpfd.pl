% library(clpfd): constraints over integers, with SWI-Prolog's interface. The built-ins whose names start with `$fd_`
% read the goals and run the solver; the clauses here check arguments, and spell out what the solver does not have.
:- module(clpfd, [op(760, yfx, #<==>), op(750, xfy, #==>), op(750, yfx, #<==), op(740, yfx, #\/), op(730, yfx, #\),
                  op(720, yfx, #/\), op(710, fy, #\), op(700, xfx, #>), op(700, xfx, #<), op(700, xfx, #>=),
                  op(700, xfx, #=<), op(700, xfx, #=), op(700, xfx, #\=), op(700, xfx, in), op(700, xfx, ins),
                  op(700, xfx, in_set), op(450, xfx, ..),
                  (#=)/2, (#\=)/2, (#<)/2, (#=<)/2, (#>)/2, (#>=)/2, (in)/2, (ins)/2, (in_set)/2,
                  (#\)/1, (#/\)/2, (#\/)/2, (#\)/2, (#==>)/2, (#<==)/2, (#<==>)/2,
                  sum/3, scalar_product/4, chain/2, zcompare/3, transpose/2,
                  all_different/1, all_distinct/1, element/3, tuples_in/2, global_cardinality/2, global_cardinality/3,
                  circuit/1, cumulative/1, cumulative/2, serialized/2, disjoint2/1, lex_chain/1,
                  automaton/3, automaton/8, indomain/1, label/1, labeling/2,
                  fd_var/1, fd_inf/2, fd_sup/2, fd_size/2, fd_dom/2, fd_degree/2, fd_set/2,
                  is_fdset/1, empty_fdset/1, empty_interval/2, fdset_parts/4, fdset_interval/3, fdset_singleton/2,
                  fdset_min/2, fdset_max/2, fdset_size/2, list_to_fdset/2, fdset_to_list/2, range_to_fdset/2,
                  fdset_to_range/2, fdset_add_element/3, fdset_del_element/3, fdset_disjoint/2, fdset_intersect/2,
                  fdset_intersection/3, fdset_member/2, fdset_eq/2, fdset_subset/2, fdset_subtract/3, fdset_union/2,
                  fdset_union/3, fdset_complement/2]).

:- include(library(clpfd/global)).
:- include(library(clpfd/automaton)).
:- include(library(clpfd/labeling)).
:- include(library(clpfd/sets)).

X #= Y :- '$fd_post'(X #= Y).
X #\= Y :- '$fd_post'(X #\= Y).
X #< Y :- '$fd_post'(X #< Y).
X #=< Y :- '$fd_post'(X #=< Y).
X #> Y :- '$fd_post'(X #> Y).
X #>= Y :- '$fd_post'(X #>= Y).

#\ P :- '$fd_post'(#\ P).
P #/\ Q :- '$fd_post'(P #/\ Q).
P #\/ Q :- '$fd_post'(P #\/ Q).
P #\ Q :- '$fd_post'(P #\ Q).
P #==> Q :- '$fd_post'(P #==> Q).
P #<== Q :- '$fd_post'(P #<== Q).
P #<==> Q :- ( var(P), var(Q) -> P = Q, P in 0..1 ; '$fd_post'(P #<==> Q) ).

X in Domain :- '$fd_ins'([X], Domain).

Xs ins Domain :- '$fd_ins'(Xs, Domain).

X in_set Set :- '$fd_post'(X in_set Set).

sum(Xs, Relation, Expression) :- '$fd_terms'(Xs), total(Xs, Sum), compare_sum(Relation, Sum, Expression).

scalar_product(Factors, Xs, Relation, Expression) :-
    must_be(list(integer), Factors),
    '$fd_terms'(Xs),
    products(Factors, Xs, Products),
    total(Products, Sum),
    compare_sum(Relation, Sum, Expression).

products([], [], []).
products([Factor|Factors], [X|Xs], [Factor * X|Products]) :- products(Factors, Xs, Products).

total([], 0).
total([First|Terms], Sum) :- total(Terms, First, Sum).

total([], Sum, Sum).
total([Term|Terms], Before, Sum) :- total(Terms, Before + Term, Sum).

compare_sum(Relation, Sum, Expression) :-
    must_be(nonvar, Relation),
    (   comparison(Relation, Sum, Expression, Goal) -> '$fd_post'(Goal)
    ;   domain_error(scalar_product_relation, Relation)
    ).

comparison(#=, X, Y, X #= Y).
comparison(#\=, X, Y, X #\= Y).
comparison(#<, X, Y, X #< Y).
comparison(#=<, X, Y, X #=< Y).
comparison(#>, X, Y, X #> Y).
comparison(#>=, X, Y, X #>= Y).

chain(Xs, Relation) :-
    '$fd_terms'(Xs),
    must_be(nonvar, Relation),
    (   Relation \== (#\=), comparison(Relation, _, _, _) -> links(Xs, Relation)
    ;   domain_error(chain_relation, Relation)
    ).

links([], _).
links([X|Xs], Relation) :-
    ( Xs = [Y|_] -> comparison(Relation, X, Y, Goal), '$fd_post'(Goal), links(Xs, Relation) ; true ).

zcompare(Order, X, Y) :-
    (   integer(X), integer(Y) -> compare(Found, X, Y), Order = Found
    ;   '$fd_terms'([X, Y]),
        (   nonvar(Order) -> ordered(Order, X, Y)
        ;   freeze(Order, ordered(Order, X, Y)),
            implies_order(X #< Y, Order, <), implies_order(X #= Y, Order, =), implies_order(X #> Y, Order, >)
        )
    ).

ordered(<, X, Y) :- '$fd_post'(X #< Y).
ordered(=, X, Y) :- '$fd_post'(X #= Y).
ordered(>, X, Y) :- '$fd_post'(X #> Y).

implies_order(Comparison, Order, Implied) :-
    '$fd_post'(Comparison #<==> Truth),
    freeze(Truth, order_if(Truth, Order, Implied)).

order_if(0, _, _).
order_if(1, Order, Order).

transpose(Rows, Columns) :-
    must_be_lists(Rows),
    ( Rows = [First|_] -> columns(First, Rows, Columns) ; Columns = [] ).

columns([], Rests, []) :- maplist(==([]), Rests).
columns([_|Later], Rows, [Column|Columns]) :- firsts(Rows, Column, Rests), columns(Later, Rests, Columns).

firsts([], [], []).
firsts([[First|Rest]|Rows], [First|Firsts], [Rest|Rests]) :- firsts(Rows, Firsts, Rests).

must_be_lists(Lists) :-
    (   nonvar(Lists), Lists \= [], Lists \= [_|_] -> type_error(list(list), Lists)
    ;   must_be(list, Lists), maplist(must_be(list), Lists)
    ).

fd_var(X) :- '$fd_variable'(X).

fd_inf(X, Least) :- '$fd_bounds'(X, Least, _, _).

fd_sup(X, Most) :- '$fd_bounds'(X, _, Most, _).

fd_size(X, Size) :- '$fd_bounds'(X, _, _, Size).

fd_dom(X, Domain) :- ( integer(X) -> Domain = X..X ; '$fd_domain'(X, Domain) ).

fd_degree(X, Degree) :- '$fd_degree'(X, Degree).

fd_set(X, Set) :- '$fd_domain'(X, Domain), range_to_fdset(Domain, Set).
