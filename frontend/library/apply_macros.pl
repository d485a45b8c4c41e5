% In SWI-Prolog's dialect, has phrase/2,3 of a nonterminal expand to a call of it. The compiler needs no help to copy
% maplist/3 and its like for their closures.

:- module('$apply_macros', []).

:- if('$dialect_has'(extended_loading)).
:- multifile('$system':goal_expansion/2).
'$system':goal_expansion(phrase(Body, List), Goal) :- '$apply_macros':direct(Body, List, [], Goal).
'$system':goal_expansion(phrase(Body, List, Rest), Goal) :- '$apply_macros':direct(Body, List, Rest, Goal).
:- endif.

direct(Body, List, Rest, Goal) :-
    (   Body == [] -> Goal = (List = Rest)
    ;   callable(Body), \+ '$dcg_construct'(Body), '$dcg_nonterminal'(Body, List, Rest, Goal)
    ).
