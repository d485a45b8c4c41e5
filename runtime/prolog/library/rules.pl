% Rules with `=>`, whose heads match a goal without binding it. The compiler runs this too.
%
%   sum([X|Xs], S), X > 0 => Body.      sum(A, S) :- nonvar(A), A = [X|Xs], X > 0, !, Body.
%                                       sum(A, B) :- '$no_rule'(sum(A, B)).

% A predicate that has such rules.
:- dynamic('$single_sided'/1).

% Gives the clause that runs, the one that clause/2 shows, and the one that ends the predicate.
'$rule_clauses'(Context, '=>'(Left, Body), Clauses) :-
    Clauses = [(Module:General :- Goal), (Module:Head :- Shown), (Module:Last :- Error)],
    (   nonvar(Left), Left = (Written, Guard) -> Shown = (Guard, !, Body)
    ;   Written = Left, Guard = true, Shown = (!, Body)
    ),
    '$strip_module'(Context:Written, Module, Head),
    must_be(callable, Head),
    ( atom(Head) -> Name = Head, Patterns = [] ; compound_name_arguments(Head, Name, Patterns) ),
    '$rule_patterns'(Patterns, Arguments, [], Seen, Goal, Tests),
    '$rule_guard'(Guard, Patterns, Seen, Tests, (!, Body)),
    General =.. [Name|Arguments],
    same_length(Arguments, Others), Last =.. [Name|Others], Error = system:'$no_rule'(Module, Last).

% Goal is the tests that make Arguments instances of the patterns, and then Rest. Seen has the variables with values.
'$rule_patterns'([], [], Seen, Seen, Rest, Rest).
'$rule_patterns'([Pattern|Patterns], [Argument|Arguments], Before, Seen, Goal, Rest) :-
    (   var(Pattern), \+ ( member(Known, Before), Known == Pattern )
    ->  Argument = Pattern, Between = [Pattern|Before], Goal = Later
    ;   '$rule_test'(Pattern, Argument, Before, Between, Goal, Later)
    ),
    '$rule_patterns'(Patterns, Arguments, Between, Seen, Later, Rest).

'$rule_test'(Pattern, Argument, Before, Seen, Goal, Rest) :-
    (   compound(Pattern), compound_name_arguments(Pattern, Name, Patterns), Patterns \== []
    ->  '$rule_patterns'(Patterns, Parts, Before, Seen, Inner, Rest),
        compound_name_arguments(Shape, Name, Parts), Goal = (nonvar(Argument), Argument = Shape, Inner)
    ;   var(Pattern) -> Seen = Before, Goal = (Argument == Pattern, Rest)
    ;   Seen = Before, Goal = (nonvar(Argument), Argument = Pattern, Rest)
    ).

% `Argument = Pattern` at the start of a guard matches as the head does.
'$rule_guard'(Guard, Patterns, Seen, Goal, Rest) :-
    ( nonvar(Guard), Guard = (First, Others) -> true ; First = Guard, Others = true ),
    (   Guard == true -> Goal = Rest
    ;   First == true -> '$rule_guard'(Others, Patterns, Seen, Goal, Rest)
    ;   nonvar(First), ( First = (Variable = Pattern) ; First = (Pattern = Variable) ), var(Variable), nonvar(Pattern),
        member(Argument, Patterns), Argument == Variable
    ->  '$rule_test'(Pattern, Variable, Seen, More, Goal, Later), '$rule_guard'(Others, Patterns, More, Later, Rest)
    ;   Goal = (Guard, Rest)
    ).

'$no_rule'(Module, Head) :-
    functor(Head, Name, Arity),
    ( Module == user -> Goal = Head, Where = Name/Arity ; Goal = Module:Head, Where = Module:Name/Arity ),
    throw(error(existence_error(matching_rule, Goal), context(Where, _))).

% A rule in a file that is loaded while the program runs. The clause that raises the error is kept last.
'$load_rule'(Context, Rule, Unit) :-
    '$rule_clauses'(Context, Rule, [Clause, _, Last]),
    Last = (Module:Head :- _), functor(Head, Name, Arity), Key = Module:Name/Arity,
    ( retract(system:'$loading'(Unit, last_rule(Key, Holder, Birth))) -> '$erase_clauses'(Holder, [Birth]) ; true ),
    '$load_clause'(Context:Clause, Unit), '$load_clause'(Context:Last, Unit),
    ( '$is_tabled'(Module:Head) -> '$tabled_clause'(Head, Inner), functor(Inner, Own, _) ; Own = Name ),
    '$last_birth'(Module:Own/Arity, New),
    assertz(system:'$loading'(Unit, last_rule(Key, Module:Own/Arity, New))).
