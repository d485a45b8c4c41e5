% Code that was not compiled to wake goals, or to see terms change, refuses to let that happen.
% skip: interpret
:- initialization(main).

main :- try([put_, attr], [_, a, 1]), try([set, arg], [1, f(a), b]).

try(Parts, Arguments) :-
    atomic_list_concat(Parts, Name),
    Goal =.. [Name|Arguments],
    catch(Goal, error(permission_error(Action, What, _), _), ( write(Action-What), nl )).

% stdout: create-attributed_variable
% stdout: modify-term
