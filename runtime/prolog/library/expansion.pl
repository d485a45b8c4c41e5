% Grammar rules, and the hooks term_expansion/2 and goal_expansion/2. The compiler runs this too.

% phrase/3 of a body that is more than a nonterminal.
'$phrase_body'(Body, List, Rest) :- '$dcg_body'(Body, S0, S, Goal), S0 = List, S = Rest, call(Goal).

dcg_translate_rule((Left --> Body), (Head :- Goal)) :-
    (   nonvar(Left), Left = (Nonterminal, Pushed)
    ->  '$dcg_nonterminal'(Nonterminal, S0, S, Head),
        '$dcg_body'(Body, S0, S1, First),
        '$dcg_terminals'(Pushed, S, S1, Second),
        Goal = (First, Second)
    ;   '$dcg_nonterminal'(Left, S0, S, Head),
        '$dcg_body'(Body, S0, S, Goal)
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
'$dcg_body'(Nonterminal, S0, S, Goal) :- '$dcg_nonterminal'(Nonterminal, S0, S, Goal).

'$dcg_terminals'(Terminals, S0, S, S0 = List) :- must_be(list, Terminals), append(Terminals, S, List).

'$dcg_nonterminal'(Nonterminal, S0, S, Goal) :-
    (   \+ callable(Nonterminal) -> must_be(callable, Nonterminal)
    ;   Nonterminal = Module:Inner -> Goal = Module:Rest, '$dcg_nonterminal'(Inner, S0, S, Rest)
    ;   Nonterminal = [_|_] -> type_error(nonterminal, Nonterminal)
    ;   Nonterminal =.. Parts, append(Parts, [S0, S], Longer), Goal =.. Longer
    ).

expand_term(Term, Expanded) :- '$expand'(user, Term, Expanded).

expand_goal(Goal, Expanded) :- '$expand_goal'(user, Goal, Expanded).

% Gives a term, or a list of terms.
'$expand'(Module, Term, Expanded) :-
    ( nonvar(Term), '$hook'(Module, term_expansion(Term, Result)) -> true ; Result = Term ),
    (   is_list(Result), Result \== Term
    ->  maplist(system:'$expand_clause'(Module), Result, Expanded)
    ;   '$expand_clause'(Module, Result, Expanded)
    ).

'$expand_clause'(Module, Term, Clause) :-
    (   var(Term) -> Clause = Term
    ;   Term = (_ --> _) -> dcg_translate_rule(Term, Rule), '$expand_clause'(Module, Rule, Clause)
    ;   \+ '$predicate'(Module:goal_expansion(_, _), _, _, _) -> Clause = Term
    ;   Term = (Head :- Body) -> '$expand_goal'(Module, Body, Goal), Clause = (Head :- Goal)
    ;   Term = (:- Body) -> '$expand_goal'(Module, Body, Goal), Clause = (:- Goal)
    ;   Clause = Term
    ).

'$expand_goal'(Module, Goal, Expanded) :- '$expand_goal'(Module, [], Goal, Expanded).

% A goal is not expanded again within its own expansion.
'$expand_goal'(Module, Outer, Goal, Expanded) :-
    (   var(Goal) -> Expanded = Goal
    ;   \+ ( member(Seen, Outer), Seen == Goal ), '$hook'(Module, goal_expansion(Goal, Result))
    ->  '$expand_goal'(Module, [Goal|Outer], Result, Expanded)
    ;   '$inner_goals'(Goal, Goals, Expanded, Results)
    ->  maplist(system:'$expand_goal'(Module, Outer), Goals, Results)
    ;   Expanded = Goal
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
    (   '$predicate'(Module:Goal, Module, _, _), call(Module:Goal) -> true
    ;   Module \== user, '$hook'(user, Goal)
    ).
