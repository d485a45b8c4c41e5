% A part of library(clpfd): search.
%
% The solver searches by itself if that is all there is to do. If a goal waits on a constrained variable, or some
% integer is too large for the solver, the clauses here take the same decisions one at a time.

indomain(X) :- label([X]).

label(Xs) :- '$fd_finite'(Xs), search(strategy(leftmost, up, step), Xs).

labeling(Options, Xs) :-
    must_be(list, Options),
    '$fd_finite'(Xs),
    Strategy = strategy(Selection, Order, Branching),
    options(Options, Options, Strategy, Objectives),
    default(Selection, leftmost), default(Order, up), default(Branching, step),
    optimise(Objectives, Strategy, Xs).

options([], _, _, []).
options([Option|Options], All, Strategy, Objectives) :-
    must_be(nonvar, Option),
    (   Option = min(Expression) -> Objectives = [min(Value)|Later], '$fd_post'(Value #= Expression)
    ;   Option = max(Expression) -> Objectives = [max(Value)|Later], '$fd_post'(Value #= Expression)
    ;   option(Option, Place)
    ->  Objectives = Later,
        arg(Place, Strategy, Chosen),
        (   var(Chosen) -> Chosen = Option
        ;   Chosen == Option -> domain_error(nonrepeating_labeling_options, All)
        ;   domain_error(consistent_labeling_options, All)
        )
    ;   domain_error(labeling_option, Option)
    ),
    options(Options, All, Strategy, Later).

option(leftmost, 1).
option(ff, 1).
option(ffc, 1).
option(min, 1).
option(max, 1).
option(up, 2).
option(down, 2).
option(step, 3).
option(enum, 3).
option(bisect, 3).

default(Option, Default) :- ( var(Option) -> Option = Default ; true ).

% Gives all solutions, the best first: those with the optimal value, and then the best of the rest.
optimise([], Strategy, Xs) :- search(Strategy, Xs).
optimise([Objective|Objectives], Strategy, Xs) :-
    arg(1, Objective, Value),
    (   integer(Value) -> optimise(Objectives, Strategy, Xs)
    ;   optimum(Objective, Strategy, Xs, Best),
        (   Value = Best, optimise(Objectives, Strategy, Xs)
        ;   '$fd_post'(Value #\= Best), optimise([Objective|Objectives], Strategy, Xs)
        )
    ).

optimum(Objective, Strategy, Xs, Best) :-
    ( '$fd_alone' -> '$fd_optimum'(Strategy, Xs, Objective, Found) ; Found = unknown ),
    (   integer(Found) -> Best = Found
    ;   first_value(true, Objective, Strategy, Xs, First), improve(First, Objective, Strategy, Xs, Best)
    ).

improve(Known, Objective, Strategy, Xs, Best) :-
    ( Objective = min(Value) -> Bound = (Value #< Known) ; Objective = max(Value), Bound = (Value #> Known) ),
    (   first_value(Bound, Objective, Strategy, Xs, Better) -> improve(Better, Objective, Strategy, Xs, Best)
    ;   Best = Known
    ).

first_value(Bound, Objective, Strategy, Xs, Found) :-
    arg(1, Objective, Value),
    findall(Value,
            once(( ( Bound == true -> true ; '$fd_post'(Bound) ), search(Strategy, Xs), must_be(integer, Value) )),
            [Found]).

search(Strategy, Xs) :- ( '$fd_alone' -> '$fd_search'(Strategy, Xs) ; decide(Xs, Strategy) ).

decide([], _).
decide([First|Others], Strategy) :-
    (   nonvar(First) -> decide(Others, Strategy)
    ;   Strategy = strategy(Selection, Order, Branching),
        ( Selection == leftmost -> X = First ; '$fd_select'(Strategy, [First|Others], X) ),
        branch(Branching, Order, X),
        decide([First|Others], Strategy)
    ).

branch(step, Order, X) :-
    ( Order == up -> fd_inf(X, Value) ; fd_sup(X, Value) ),
    ( X = Value ; '$fd_post'(X #\= Value) ).
branch(enum, Order, X) :-
    fd_dom(X, Domain), '$fd_spans'(Domain, Spans),
    (   Order == up -> member(Low-High, Spans), between(Low, High, Value)
    ;   reverse(Spans, Reversed), member(Low-High, Reversed), between(Low, High, Step), Value is High + Low - Step
    ),
    X = Value.
branch(bisect, Order, X) :-
    '$fd_bounds'(X, Low, High, _),
    Middle is min((Low + High) // 2, High - 1),
    (   Order == up -> ( '$fd_post'(X #=< Middle) ; '$fd_post'(X #> Middle) )
    ;   ( '$fd_post'(X #> Middle) ; '$fd_post'(X #=< Middle) )
    ).
