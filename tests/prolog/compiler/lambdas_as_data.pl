% A lambda that some code can look at is still the lambda. The answers are SWI-Prolog's.

:- meta_predicate(closure_of(0, -)).
closure_of(Goal, Closure) :- ( Goal = _:Plain -> true ; Plain = Goal ), arg(1, Plain, Closure).

:- meta_predicate(passed_on(1, -)).
passed_on(Closure, Name) :- call(Closure, a), name_of(Closure, Name).

name_of(Closure, Name) :- ( Closure = _:Plain -> true ; Plain = Closure ), functor(Plain, Name, _).

% It adds another number of arguments than it declares.
:- meta_predicate(misdeclared(1, -)).
misdeclared(Closure, Result) :- call(Closure, a, Result).

answer.
answer(1).

:- meta_predicate(kept(1)).
:- dynamic(keeps/1).
kept(Closure) :- assertz(keeps(Closure)).

% stdout: >>
% stdout: >>
% stdout: 1
% stdout: >>
% stdout: 3
% stdout: [1]-[2]
% stdout: >>
case(Name) :- closure_of(maplist([X]>>atom(X), [a]), Closure), functor(Closure, Name, _).
case(Name) :- passed_on([X]>>atom(X), Name).
case(Answer) :- misdeclared([_]>>answer, Answer).
case(Name) :- kept([X]>>atom(X)), keeps(Closure), name_of(Closure, Name).
% N occurs only within lambdas, but gets its value when one of them is unified as a term.
case(R) :- Template = ([_]>>size(N)), Template = (_>>size(3)), maplist([X]>>(X = N), [R]).
% A variable in Free/ is shared, also where another variable's value holds it.
case(Free-Other) :- Free = [_], Alias = f(Free), Other = [2], call({Free}/[X]>>(Alias = f([X])), 1).
% The error for a goal that is not callable holds the whole goal.
case(Name) :-
    Number = 1,
    catch(once(( Number, maplist([X]>>atom(X), [a]) )), error(type_error(callable, Culprit), _), true),
    ( Culprit = _:Plain -> true ; Plain = Culprit ), Plain = (_, maplist(Closure, _)), name_of(Closure, Name).

main :- forall(case(Answer), ( write(Answer), nl )).
