% Grammar rules, and the hooks term_expansion/2 and goal_expansion/2. The compiler runs this too.

% phrase/3 of a body that is more than a nonterminal.
'$phrase_body'(Body, List, Rest) :- '$dcg_body'(Body, S0, S, Goal), S0 = List, S = Rest, call(Goal).

dcg_translate_rule((Left --> Body), (Head :- Goal)) :-
    (   nonvar(Left), Left = (Nonterminal, Pushed)
    ->  '$dcg_head'(Nonterminal, S0, S, Head),
        '$dcg_body'(Body, S0, S1, First),
        (   '$dialect_has'(extended_loading) -> '$dcg_body'(Pushed, S, S1, Second)
        ;   '$dcg_terminals'(Pushed, S, S1, Second)
        ),
        Goal = (First, Second)
    ;   '$dcg_head'(Left, S0, S, Head),
        '$dcg_body'(Body, S0, S, Goal)
    ).

'$dcg_head'(Nonterminal, S0, S, Head) :-
    (   nonvar(Nonterminal), Nonterminal \= _:_, '$dcg_construct'(Nonterminal), '$dialect_has'(extended_loading)
    ->  permission_error(define, dcg_nonterminal, Nonterminal)
    ;   '$dcg_nonterminal'(Nonterminal, S0, S, Head)
    ).

'$dcg_body'(Body, S0, S, phrase(Body, S0, S)) :- var(Body), !.
'$dcg_body'(Module:Body, S0, S, Module:Goal) :- !, '$dcg_body'(Body, S0, S, Goal).
'$dcg_body'((A, B), S0, S, (G, H)) :- !, '$dcg_body'(A, S0, S1, G), '$dcg_body'(B, S1, S, H).
'$dcg_body'((A ; B), S0, S, (G ; H)) :- !, '$dcg_body'(A, S0, S, G), '$dcg_body'(B, S0, S, H).
'$dcg_body'('|'(A, B), S0, S, Goal) :- !, '$dcg_body'((A ; B), S0, S, Goal).
'$dcg_body'((A -> B), S0, S, (G -> H)) :- !, '$dcg_body'(A, S0, S1, G), '$dcg_body'(B, S1, S, H).
'$dcg_body'((A *-> B), S0, S, (G *-> H)) :- !, '$dcg_body'(A, S0, S1, G), '$dcg_body'(B, S1, S, H).
'$dcg_body'(\+ A, S0, S, (\+ G, S = S0)) :- !, '$dcg_body'(A, S0, _, G).
'$dcg_body'({}, S0, S, S = S0) :- !.
'$dcg_body'({Goal}, S0, S, (Goal, S = S0)) :- !.
'$dcg_body'(!, S0, S, (!, S = S0)) :- !.
'$dcg_body'([], S0, S, S0 = S) :- !.
'$dcg_body'([X|Xs], S0, S, Goal) :- !, '$dcg_terminals'([X|Xs], S0, S, Goal).
'$dcg_body'(Text, S0, S, Goal) :- string(Text), !, string_codes(Text, Codes), '$dcg_terminals'(Codes, S0, S, Goal).
'$dcg_body'(Nonterminal, S0, S, Goal) :- '$dcg_nonterminal'(Nonterminal, S0, S, Goal).

'$dcg_terminals'(Terminals, S0, S, Goal) :-
    (   \+ is_list(Terminals), '$dialect_has'(extended_loading)
    ->  (   is_of_type(list_or_partial_list, Terminals) -> Goal = system:append(Terminals, S, S0)
        ;   type_error(list_or_partial_list, Terminals)
        )
    ;   must_be(list, Terminals), append(Terminals, S, List), Goal = (S0 = List)
    ).

'$dcg_nonterminal'(Nonterminal, S0, S, Goal) :-
    (   \+ callable(Nonterminal) -> must_be(callable, Nonterminal)
    ;   Nonterminal = Module:Inner -> Goal = Module:Rest, '$dcg_nonterminal'(Inner, S0, S, Rest)
    ;   Nonterminal = [_|_] -> type_error(nonterminal, Nonterminal)
    ;   atom(Nonterminal) -> Goal =.. [Nonterminal, S0, S]
    ;   compound_name_arguments(Nonterminal, Name, Own), append(Own, [S0, S], All), Goal =.. [Name|All]
    ).

expand_term(Term, Expanded) :- '$source_module'(Module), '$expand'(Module, Term, Expanded).

expand_goal(Goal, Expanded) :- '$source_module'(Module), '$expand_goal'(Module, Goal, Expanded).

'$source_module'(Module) :-
    ( '$dialect_has'(extended_loading), '$load_place'(_, _, Loading) -> Module = Loading ; Module = user ).

% Gives a term, or a list of terms.
'$expand'(Module, Term, Expanded) :-
    (   '$dialect_has'(extended_loading) -> '$hook_modules'(Module, Modules), '$expand_in'(Modules, Term, Result)
    ;   nonvar(Term), '$hook'(Module, term_expansion(Term, Result)) -> true
    ;   Result = Term
    ),
    (   is_list(Result), Result \== Term
    ->  maplist(system:'$expand_clause'(Module), Result, Expanded)
    ;   '$expand_clause'(Module, Result, Expanded)
    ).

% The compiler keeps the hooks that a program adds to `system` in a module of their own.
'$hook_modules'(Module, Modules) :- list_to_set([Module, user, '$system', system], Modules).

% Each module's hook gets what the one before it has made.
'$expand_in'([], Term, Term).
'$expand_in'([Module|Modules], Term, Result) :-
    (   nonvar(Term),
        ( '$own_hook'(Module, term_expansion(Term, _, Made, _)) ; '$own_hook'(Module, term_expansion(Term, Made)) )
    ->  (   is_list(Made) -> maplist(system:'$expand_in'(Modules), Made, Nested), flatten(Nested, Result)
        ;   '$expand_in'(Modules, Made, Result)
        )
    ;   '$expand_in'(Modules, Term, Result)
    ).

'$expand_clause'(Module, Term, Clause) :-
    (   var(Term) -> Clause = Term
    ;   Term = (_ --> _) -> dcg_translate_rule(Term, Rule), '$expand_clause'(Module, Rule, Clause)
    ;   \+ '$has_goal_hook'(Module) -> Clause = Term
    ;   Term = '=>'(Left, Body), '$dialect_has'(extended_loading)
    ->  ( nonvar(Left), Left = (Head, Guard) -> '$expand_goal'(Module, Guard, Test), New = (Head, Test) ; New = Left ),
        '$expand_goal'(Module, Body, Goal), Clause = '=>'(New, Goal)
    ;   Term = (Head :- Body) -> '$expand_goal'(Module, Body, Goal), Clause = (Head :- Goal)
    ;   Term = (:- Body) -> '$expand_goal'(Module, Body, Goal), Clause = (:- Goal)
    ;   Clause = Term
    ).

'$has_goal_hook'(Module) :-
    (   '$dialect_has'(extended_loading)
    ->  member(Hook, [goal_expansion(_, _), goal_expansion(_, _, _, _)]), member(Home, [Module, '$system'])
    ;   Hook = goal_expansion(_, _), Home = Module
    ),
    '$predicate'(Home:Hook, _, _, _).

'$expand_goal'(Module, Goal, Expanded) :- '$expand_goal'(Module, [], Goal, Expanded).

% A goal is not expanded again within its own expansion.
'$expand_goal'(Module, Outer, Goal, Expanded) :-
    (   var(Goal) -> Expanded = Goal
    ;   \+ ( member(Seen, Outer), Seen == Goal ), '$goal_hook'(Module, Goal, Result)
    ->  '$expand_goal'(Module, [Goal|Outer], Result, Expanded)
    ;   Goal = Inner:Plain, atom(Inner), '$dialect_has'(extended_loading)
    ->  '$expand_goal'(Inner, Outer, Plain, Result), Expanded = Inner:Result
    ;   Goal = (Either ; Or), \+ '$is_if_then'(Either), '$dialect_has'(extended_loading)
    ->  maplist(system:'$expand_goal'(Module, Outer), [Either, Or], [First, Second]),
        ( '$is_if_then'(First) -> Expanded = (First, true ; Second) ; Expanded = (First ; Second) )
    ;   ( '$inner_goals'(Goal, Goals, Expanded, Results) ; '$goal_arguments'(Module, Goal, Goals, Expanded, Results) )
    ->  maplist(system:'$expand_goal'(Module, Outer), Goals, Results)
    ;   Expanded = Goal
    ).

'$is_if_then'(Goal) :- nonvar(Goal), ( Goal = (_ -> _) ; Goal = (_ *-> _) ).

'$goal_hook'(Module, Goal, Result) :-
    (   '$dialect_has'(extended_loading)
    ->  '$hook_modules'(Module, Modules), member(Each, Modules),
        ( '$own_hook'(Each, goal_expansion(Goal, _, Result, _)) ; '$own_hook'(Each, goal_expansion(Goal, Result)) )
    ;   '$hook'(Module, goal_expansion(Goal, Result))
    ).

% The like of '$inner_goals' for any other meta-predicate.
'$goal_arguments'(Module, Goal, Goals, Expanded, Results) :-
    compound(Goal), '$dialect_has'(extended_loading), '$meta_head'(Module, Goal, Head),
    Head =.. [Name|Kinds], Goal =.. [_|Arguments],
    foldl(system:'$goal_argument', Kinds, Arguments, New, Pairs, []),
    pairs_keys_values(Pairs, Goals, Results), Expanded =.. [Name|New].

'$goal_argument'(Kind, Old, New, Pairs, Rest) :-
    ( ( Kind == 0 ; Kind == (^) ) -> Pairs = [Old-New|Rest] ; New = Old, Pairs = Rest ).

'$meta_head'(Module, Goal, Head) :-
    functor(Goal, Name, Arity), functor(Head, Name, Arity),
    ( '$predicate'(Module:Goal, Home, _, _) -> true ; Home = Module ),
    (   '$declared_meta'(Home, Head) -> true
    ;   memberchk(Head, [not(0), time(0), ^(?, 0), bagof(?, ^, -), setof(?, ^, -), findall(?, 0, -, ?),
                         findall(?, 0, -), aggregate_all(?, 0, -), call_cleanup(0, 0), setup_call_cleanup(0, 0, 0),
                         assertion(0), forall(0, 0), once(0), ignore(0), call(0), catch(0, ?, 0), \+(0)])
    ).

'$inner_goals'((A, B), [A, B], (G, H), [G, H]).
'$inner_goals'((A ; B), [A, B], (G ; H), [G, H]).
'$inner_goals'((A -> B), [A, B], (G -> H), [G, H]).
'$inner_goals'((A *-> B), [A, B], (G *-> H), [G, H]).
'$inner_goals'(\+ A, [A], \+ G, [G]).
'$inner_goals'(call(A), [A], call(G), [G]).
'$inner_goals'(once(A), [A], once(G), [G]).
'$inner_goals'(ignore(A), [A], ignore(G), [G]).
'$inner_goals'(forall(A, B), [A, B], forall(G, H), [G, H]).
'$inner_goals'(findall(T, A, L), [A], findall(T, G, L), [G]).
'$inner_goals'(catch(A, E, B), [A, B], catch(G, E, H), [G, H]).

% Tries a module's own hook, and then that of `user`.
'$hook'(Module, Goal) :-
    ( '$own_hook'(Module, Goal) -> true ; Module \== user, '$hook'(user, Goal) ).

'$own_hook'(Module, Goal) :- '$predicate'(Module:Goal, Module, _, _), call(Module:Goal).
