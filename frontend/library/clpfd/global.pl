% A part of library(clpfd): the constraints over lists. Each passes on a goal that would post it again, for copies.

all_different(Xs) :- '$fd_global'(all_different(Xs)).

all_distinct(Xs) :- '$fd_global'(all_distinct(Xs)).

element(Index, Xs, Value) :-
    '$fd_global'(element(Index, Xs, Value)),
    ( integer(Index) -> nth1(Index, Xs, Value) ; true ).

tuples_in(Tuples, Rows) :- must_be_lists(Tuples), must_be_lists(Rows), '$fd_global'(tuples_in(Tuples, Rows)).

circuit(Xs) :- '$fd_global'(circuit(Xs)).

global_cardinality(Xs, Pairs) :- global_cardinality(Xs, Pairs, []).

global_cardinality(Xs, Pairs, Options) :-
    '$fd_terms'(Xs), must_be(list, Pairs), must_be(list, Options),
    maplist(counted_key, Pairs, Keys),
    sort(Keys, Distinct),
    ( same_length(Keys, Distinct) -> true ; domain_error(gcc_unique_key_pairs, Pairs) ),
    union_of(Keys, Domain),
    Xs ins Domain,
    (   memberchk(consistency(value), Options) -> '$fd_global'(global_cardinality(Xs, Pairs, [consistency(value)]))
    ;   '$fd_global'(global_cardinality(Xs, Pairs))
    ),
    (   memberchk(cost(Cost, Matrix), Options)
    ->  must_be(list(list(integer)), Matrix), maplist(key_cost(Keys), Xs, Matrix, Costs), sum(Costs, #=, Cost)
    ;   true
    ).

counted_key(Pair, Key) :-
    must_be(nonvar, Pair),
    ( Pair = Key-_ -> must_be(integer, Key) ; domain_error(gcc_pair, Pair) ).

key_cost(Keys, X, Row, Cost) :- element(Place, Keys, X), element(Place, Row, Cost).

cumulative(Tasks) :- cumulative(Tasks, [limit(1)]).

cumulative(Tasks, Options) :-
    must_be(list, Tasks), must_be(list, Options),
    (   Options = [] -> Limit = 1
    ;   Options = [limit(Limit)] -> must_be(integer, Limit)
    ;   domain_error(cumulative_options_empty_or_limit, Options)
    ),
    maplist(task, Tasks),
    '$fd_global'(cumulative(Tasks, [limit(Limit)])).

task(task(Start, Duration, End, Usage, _)) :-
    '$fd_terms'([Start, Duration, End, Usage]),
    '$fd_post'(Duration #> 0), '$fd_post'(Usage #>= 0), '$fd_post'(Start + Duration #= End).

serialized(Starts, Durations) :-
    must_be(list(integer), Durations), must_be(list, Starts),
    same_length(Starts, Durations),
    maplist(=<(0), Durations),
    maplist(value, Starts, Values),
    '$fd_global'(serialized(Values, Durations)).

value(Expression, Value) :- ( compound(Expression) -> '$fd_post'(Value #= Expression) ; Value = Expression ).

disjoint2(Rectangles) :-
    must_be(list, Rectangles),
    (   Rectangles = [_] -> true
    ;   maplist(rectangle, Rectangles, Plain),
        ( maplist(has_area, Plain) -> '$fd_global'(disjoint2(Rectangles)) ; all_apart(Plain) )
    ).

rectangle(Term, r(X, Width, Y, Height)) :- Term =.. [_, X, Width, Y, Height|_], '$fd_terms'([X, Width, Y, Height]).

has_area(r(_, Width, _, Height)) :- is_positive(Width), is_positive(Height).

is_positive(X) :- fd_inf(X, Least), integer(Least), Least > 0.

% For rectangles that may be flat: neither has its left edge over the other, unless it lies above or below it.
all_apart([]).
all_apart([Rectangle|Others]) :- maplist(apart(Rectangle), Others), all_apart(Others).

apart(r(X1, Width1, Y1, Height1), r(X2, Width2, Y2, Height2)) :-
    X1 #=< X2 #/\ X2 #< X1 + Width1 #\/ X2 #=< X1 #/\ X1 #< X2 + Width2
        #==> Y1 + Height1 #=< Y2 #\/ Y2 + Height2 #=< Y1.

lex_chain(Lists) :-
    must_be_lists(Lists),
    (   Lists = [First|Others], maplist(same_length(First), Others) -> '$fd_global'(lex_chain(Lists))
    ;   maplist('$fd_terms', Lists), uneven_chain(Lists)
    ).

% Of two lists of unlike lengths, the first must be less at some place that both have.
uneven_chain([]).
uneven_chain([Lower|Lists]) :-
    (   Lists = [Upper|_]
    ->  (   same_length(Lower, Upper) -> Pair = [Lower, Upper]
        ;   cut_alike(Lower, Upper, Xs, Ys), Pair = [Xs, Ys]
        ),
        '$fd_global'(lex_chain(Pair)), uneven_chain(Lists)
    ;   true
    ).

cut_alike(Lower, Upper, Xs, Ys) :-
    (   Lower = [X|Lower1], Upper = [Y|Upper1] -> Xs = [X|Xs1], Ys = [Y|Ys1], cut_alike(Lower1, Upper1, Xs1, Ys1)
    ;   Xs = [1], Ys = [0]
    ).
