% Runs each clause of case/2, and shows all its solutions with the goals that they leave.

main :- forall(name(Name), ( write(Name), write(':'), run(Name), nl )).

run(Name) :- catch(forall(case(Name, Result), show(Result)), error(Error, _), show(Error)).

show(Term) :-
    copy_term(Term, Copy, Goals),
    numbervars(Copy-Goals, 0, _),
    say(Copy),
    ( Goals == [] -> true ; say(Goals) ).

say(Term) :- write(' '), writeq(Term).
