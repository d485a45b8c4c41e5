% Picking among the solutions of a goal, and putting them in order.

:- meta_predicate call_nth(0, ?).
call_nth(Goal, Nth) :-
    ( var(Nth) -> true ; must_be(nonneg, Nth), Nth > 0 ),
    '$with_state'(Id, (call(Goal), '$next_count'(Id, Count))),
    ( var(Nth) -> Nth = Count ; Nth =:= Count, ! ).

:- meta_predicate limit(?, 0).
limit(Most, Goal) :- ( Most == infinite -> call(Goal) ; Most > 0, call_nth(Goal, Nth), ( Nth >= Most -> ! ; true ) ).

:- meta_predicate offset(?, 0).
offset(Skipped, Goal) :- call_nth(Goal, Nth), Nth > Skipped.

:- meta_predicate distinct(0), distinct(?, 0).
distinct(Goal) :- distinct(Goal, Goal).

distinct(Witness, Goal) :- '$with_state'(Id, (call(Goal), '$first_time'(Id, Witness))).

:- meta_predicate order_by(?, 0).
order_by(Orders, Goal) :-
    must_be(list, Orders),
    term_variables(Goal, Variables),
    findall(Orders-Variables, Goal, Rows),
    length(Orders, Count),
    '$order_rows'(Count, Orders, Rows, Sorted),
    '$member_last'(Sorted, Orders-Variables).

% Sorts by the last order first, since each sort keeps the order of equal keys.
'$order_rows'(Place, Orders, Rows, Sorted) :-
    (   nth1(Place, Orders, Order)
    ->  must_be(nonvar, Order),
        ( Order = asc(_) -> Sign = (@=<) ; Order = desc(_) -> Sign = (@>=) ; domain_error(order_specifier, Order) ),
        findall(Key-Row, system:( member(Row, Rows), Row = Keys-_, nth1(Place, Keys, Key) ), Pairs),
        sort(1, Sign, Pairs, Ordered),
        pairs_values(Ordered, Next),
        Earlier is Place - 1,
        '$order_rows'(Earlier, Orders, Next, Sorted)
    ;   Sorted = Rows
    ).

:- meta_predicate findnsols(?, ?, 0, ?).
findnsols(Most, Template, Goal, List) :-
    must_be(nonneg, Most),
    copy_term(Template-Goal, Found-Copy),
    ( Most =:= 0 -> Chunk = [] ; '$with_state'(Id, system:'$chunks'(Id, Most, Found, Copy, Chunk)) ),
    List = Chunk.

% Gives each full chunk of solutions, and then what is left, unless that is nothing and there has been a chunk.
'$chunks'(Id, Most, Template, Goal, Chunk) :-
    (   call(Goal), assertz(system:'$state'(Id, found, Template)), '$next_count'(Id, Count), Count mod Most =:= 0
    ;   ( '$state'(Id, found, _) -> true ; \+ '$state'(Id, count, _) )
    ),
    findall(Found, retract(system:'$state'(Id, found, Found)), Chunk).

% Calls Goal with a number under which it can keep facts of '$state'/3 across backtracking.
'$with_state'(Id, Goal) :-
    flag('$state', Id, Id + 1),
    call_cleanup(Goal, retractall(system:'$state'(Id, _, _))).

:- dynamic('$state'/3).

'$next_count'(Id, Count) :-
    ( retract(system:'$state'(Id, count, Before)) -> Count is Before + 1 ; Count = 1 ),
    assertz(system:'$state'(Id, count, Count)).

'$first_time'(Id, Witness) :-
    copy_term_nat(Witness, Numbered),
    numbervars(Numbered, 0, _),
    term_hash(Numbered, Hash),
    \+ ( '$state'(Id, Hash, Seen), Seen =@= Witness ),
    assertz(system:'$state'(Id, Hash, Witness)).
