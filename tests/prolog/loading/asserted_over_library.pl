% An assert on a predicate of the library takes effect, or is refused if some clause would go on calling the library's.
% stdout: heeded heeded heeded heeded heeded heeded
% stdout: [mine]
% stdout: 2 rain
main :-
    % The interpreter binds a built-in when a clause first runs.
    \+ check(plus),
    maplist(outcome, [last, plus, sumlist, reverse, flatten, pairs_keys], Outcomes),
    format('~w ~w ~w ~w ~w ~w~n', Outcomes),
    fact(permutation, Fact), assertz(Fact), functor(Fact, Name, _), findall(X, call(Name, 1, X), Xs), write(Xs), nl,
    % A head that stands in the same clause as data takes effect.
    max_list([1, 2], Before), Data = max_list(monday, rain), assertz(Data), max_list(monday, After),
    format('~w ~w~n', [Before, After]).

fact(plus, Fact) :- !, Fact =.. [plus, 1, 1, 3].
fact(Name, Fact) :- Fact =.. [Name, 1, mine].

outcome(Name, Outcome) :-
    fact(Name, Fact),
    (   catch(( assertz(Fact), check(Name) ), error(permission_error(modify, static_procedure, Name/_), _), true)
    ->  Outcome = heeded
    ;   Outcome = ignored
    ).

check(last) :- last(1, mine).
check(plus) :- plus(1, 1, 3).
check(sumlist) :- maplist(sumlist, [1], [mine]).
check(reverse) :- findall(X, reverse(1, X), [mine]).
check(flatten) :- undeclared(flatten).
check(pairs_keys) :- phrase(pairs_keys, [], []) -> fail ; true.

undeclared(Closure) :- call(Closure, 1, mine).
