% The types that must_be/2 and is_of_type/2 know.

% Gives the error for a term that is not of the type, and fails for one that is.
'$type_fault'(Type, _, instantiation_error) :- var(Type), !.
'$type_fault'(any, _, _) :- !, fail.
'$type_fault'(var, Term, uninstantiation_error(Term)) :- !, nonvar(Term).
'$type_fault'(list_or_partial_list, Term, type_error(list, Term)) :- !,
    '$skip_list'(_, Term, Rest), nonvar(Rest), Rest \== [].
'$type_fault'(_, Term, instantiation_error) :- var(Term), !.
'$type_fault'(ground, Term, instantiation_error) :- !, \+ ground(Term).
'$type_fault'(oneof(Values), Term, type_error(oneof(Values), Term)) :- !, \+ memberchk(Term, Values).
'$type_fault'(between(Low, High), Term, Fault) :- !,
    (   integer(Low), integer(High), \+ integer(Term) -> Fault = type_error(integer, Term)
    ;   \+ number(Term) -> Fault = type_error(number, Term)
    ;   ( Term < Low ; Term > High ) -> Fault = type_error(between(Low, High), Term)
    ).
'$type_fault'(Type, Term, Fault) :-
    '$element_type'(Type, Element), !,
    '$skip_list'(_, Term, Rest),
    (   var(Rest) -> Fault = instantiation_error
    ;   Rest \== [] -> Fault = type_error(list, Term)
    ;   member(X, Term), '$type_fault'(Element, X, Fault) -> true
    ).
'$type_fault'(Type, Term, type_error(Type, Term)) :- '$type_test'(Type, Term, Test), !, \+ call(system:Test).
'$type_fault'(Type, _, _) :- existence_error(type, Type).

'$element_type'(list, any).
'$element_type'(proper_list, any).
'$element_type'(list(Type), Type).
'$element_type'(chars, char).
'$element_type'(codes, code).

'$type_test'(nonvar, _, true).
'$type_test'(atom, X, atom(X)).
'$type_test'(atomic, X, atomic(X)).
'$type_test'(callable, X, callable(X)).
'$type_test'(compound, X, compound(X)).
'$type_test'(integer, X, integer(X)).
'$type_test'(float, X, float(X)).
'$type_test'(number, X, number(X)).
'$type_test'(acyclic, X, acyclic_term(X)).
'$type_test'(nonneg, X, (integer(X), X >= 0)).
'$type_test'(positive_integer, X, (integer(X), X > 0)).
'$type_test'(negative_integer, X, (integer(X), X < 0)).
'$type_test'(boolean, X, memberchk(X, [true, false])).
'$type_test'(bool, X, memberchk(X, [true, false])).
'$type_test'(pair, X, X = _-_).
'$type_test'(char, X, (atom(X), atom_length(X, 1))).
'$type_test'(code, X, (integer(X), X >= 0, X =< 0x10ffff)).
