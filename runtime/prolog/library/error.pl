% Raising the standard's errors, and checking the types of arguments.

instantiation_error(_) :- throw(error(instantiation_error, _)).

uninstantiation_error(Culprit) :- throw(error(uninstantiation_error(Culprit), _)).

type_error(Type, Culprit) :- throw(error(type_error(Type, Culprit), _)).

domain_error(Domain, Culprit) :- throw(error(domain_error(Domain, Culprit), _)).

existence_error(Kind, Culprit) :- throw(error(existence_error(Kind, Culprit), _)).

permission_error(Action, Kind, Culprit) :- throw(error(permission_error(Action, Kind, Culprit), _)).

representation_error(Limit) :- throw(error(representation_error(Limit), _)).

resource_error(Resource) :- throw(error(resource_error(Resource), _)).

syntax_error(Problem) :- throw(error(syntax_error(Problem), _)).

must_be(Type, Term) :-
    (   Type == integer, integer(Term) -> true
    ;   Type == list, is_list(Term) -> true
    ;   '$type_fault'(Type, Term, Fault) -> throw(error(Fault, _))
    ;   true
    ).

is_of_type(Type, Term) :- \+ '$type_fault'(Type, Term, _).
