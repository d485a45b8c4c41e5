% Writes a term for every solution of a goal, or the error's formal part, on one line.
show(Term, Goal) :-
    catch(findall(Term, Goal, Found), error(Found, _), true),
    \+ \+ ( numbervars(Found, 0, _), writeq(Found) ),
    nl.

values(Expressions) :-
    show(Value, ( member(Expression, Expressions), catch(Value is Expression, error(Value, _), true) )).
