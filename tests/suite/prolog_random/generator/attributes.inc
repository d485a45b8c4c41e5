% Variables with attributes. `watch(Kind, Name, X, Other)` has something happen when `X` is bound.
prepare(N, Args) :- term_variables(Args, Variables), watch_each(Variables, N, Variables).

watch_each([], _, _).
watch_each([X|Xs], N, [First|Rest]) :-
    ( Xs = [Other|_] -> true ; Other = First ),
    Place is N mod 7, kind(Place, Kind), watch(Kind, N, X, Other),
    Next is N + 1, watch_each(Xs, Next, [First|Rest]).

watch(hook(Deed), Name, X, Other) :- ( var(X) -> put_attr(X, user, deed(Deed, Name, Other)) ; true ).
watch(dif, _, X, Other) :- ( X == Other -> dif(X, 1) ; dif(X, Other) ).
watch(none, _, _, _).

% Which of two variables is bound to the other is left to each system, so that does nothing that shows.
attr_unify_hook(deed(Deed, Name, Other), Value) :- ( var(Value) -> fail ; deed(Deed, Name, Value, Other) ).

deed(say, Name, _, _) :- write(woke(Name)), nl.
deed(look, Name, Value, Other) :- show(woke(Name, Value, Other)).
deed(bind, _, _, Other) :- ( var(Other) -> Other = 1 ; true ).
deed(refuse, Name, Value, _) :- write(asked(Name)), nl, Value \== 1, Value \== [].
deed(choose, Name, _, Other) :- ( Other = 2 ; write(again(Name)), nl ).
deed(throw, Name, Value, _) :- ( atomic(Value) -> throw(f(Name)) ; true ).
