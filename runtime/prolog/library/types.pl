% The types that must_be/2 and is_of_type/2 know.

% Gives the error for a term that is not of the type, and fails for one that is.
'$type_fault'(Type, _, instantiation_error) :- var(Type), !.
'$type_fault'(any, _, _) :- !, fail.
'$type_fault'(var, Term, uninstantiation_error(Term)) :- !, nonvar(Term).
'$type_fault'(list_or_partial_list, Term, type_error(list, Term)) :- !,
    '$skip_list'(_, Term, Rest), nonvar(Rest), Rest \== [].
'$type_fault'(cyclic, Term, domain_error(cyclic_term, Term)) :- !, acyclic_term(Term).
'$type_fault'(acyclic, Term, Fault) :- !,
    cyclic_term(Term), '$fault_of'(type_error(acyclic, Term), domain_error(acyclic_term, Term), Fault).
'$type_fault'(_, Term, instantiation_error) :- var(Term), !.
'$type_fault'(ground, Term, instantiation_error) :- !, \+ ground(Term).
'$type_fault'(oneof(Values), Term, type_error(oneof(Values), Term)) :- !, \+ memberchk(Term, Values).
'$type_fault'(between(Low, High), Term, type_error(Type, Term)) :- !,
    (   integer(Low), integer(High), \+ integer(Term) -> '$fault_of'(integer, between(Low, High), Type)
    ;   \+ number(Term) -> '$fault_of'(number, between(Low, High), Type)
    ;   ( Term < Low ; High \== infinite, Term > High ) -> Type = between(Low, High)
    ).
'$type_fault'(Type, Term, Fault) :-
    '$element_type'(Type, Element, Name), !,
    '$skip_list'(_, Term, Rest),
    (   var(Rest) -> Fault = instantiation_error
    ;   Rest \== [] -> '$fault_of'(list, Name, Expected), Fault = type_error(Expected, Term)
    ;   Element \== any, member(X, Term), '$type_fault'(Element, X, Fault) -> true
    ).
'$type_fault'(Type, Term, _) :- '$has_type'(Type, Term), !, fail.
'$type_fault'(Type, Term, Fault) :-
    (   memberchk(Type, [string, text, rational, stream]), \+ ground(Term) -> Fault = instantiation_error
    ;   '$is_plain_type'(Type) -> Fault = type_error(Type, Term)
    ;   catch(\+ error:has_type(Type, Term), error(existence_error(procedure, _), _), existence_error(type, Type)),
        Fault = type_error(Type, Term)
    ).

'$fault_of'(Standard, Other, Fault) :- ( '$dialect_has'(standard_errors) -> Fault = Standard ; Fault = Other ).

'$element_type'(list, any, list).
'$element_type'(proper_list, any, proper_list).
'$element_type'(list(Type), Type, list(Type)).
'$element_type'(chars, char, list(char)).
'$element_type'(codes, code, list(code)).

'$is_plain_type'(Type) :-
    memberchk(Type, [
        atom, symbol, atomic, constant, callable, compound, integer, float, number, rational, string, text, nonneg,
        positive_integer, negative_integer, boolean, bool, pair, char, code, stream, encoding, dict
    ]).

'$has_type'(nonvar, _).
'$has_type'(atom, X) :- atom(X).
'$has_type'(symbol, X) :- atom(X).
'$has_type'(atomic, X) :- atomic(X).
'$has_type'(constant, X) :- atomic(X).
'$has_type'(callable, X) :- callable(X).
'$has_type'(compound, X) :- compound(X).
'$has_type'(integer, X) :- integer(X).
'$has_type'(float, X) :- float(X).
'$has_type'(number, X) :- number(X).
'$has_type'(rational, X) :- rational(X).
'$has_type'(string, X) :- string(X).
'$has_type'(text, X) :- ( atom(X) ; string(X) ; is_of_type(chars, X) ; is_of_type(codes, X) ).
'$has_type'(nonneg, X) :- integer(X), X >= 0.
'$has_type'(positive_integer, X) :- integer(X), X > 0.
'$has_type'(negative_integer, X) :- integer(X), X < 0.
'$has_type'(boolean, X) :- ( X == true ; X == false ).
'$has_type'(bool, X) :- ( X == true ; X == false ).
'$has_type'(pair, _-_).
'$has_type'(char, X) :- atom(X), atom_length(X, 1).
'$has_type'(code, X) :- integer(X), X >= 0, X =< 0x10ffff.
'$has_type'(stream, X) :- is_stream(X).
'$has_type'(encoding, X) :- memberchk(X, [octet, ascii, iso_latin_1, text, utf8, utf16be, utf16le]).
