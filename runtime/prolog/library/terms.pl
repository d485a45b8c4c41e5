% Looking into terms.

compound_name_arguments(Term, Name, Arguments) :-
    ( nonvar(Term), \+ compound(Term) -> type_error(compound, Term) ; Term =.. [Name|Arguments] ).

compound_name_arity(Term, Name, Arity) :-
    ( nonvar(Term), \+ compound(Term) -> type_error(compound, Term) ; functor(Term, Name, Arity) ).

duplicate_term(Term, Copy) :- copy_term(Term, Copy).

term_variables(Term, Variables, Tail) :- term_variables(Term, List), append(List, Tail, Variables).

numbervars(Term) :- numbervars(Term, 0, _).

variant(X, Y) :- X =@= Y.

'?='(X, Y) :- ( X == Y -> true ; X \= Y ).

sub_term(Term, Term).
sub_term(Part, Term) :- compound(Term), Term =.. [_|Arguments], member(Argument, Arguments), sub_term(Part, Argument).

strip_module(Term, Module, Plain) :- '$strip_module'(Term, Module, Plain).
