% Looking into terms.

term_variables(Term, Variables, Tail) :- term_variables(Term, List), append(List, Tail, Variables).

numbervars(Term) :- numbervars(Term, 0, _).

variant(X, Y) :- X =@= Y.

subsumes_chk(General, Specific) :- subsumes_term(General, Specific).

contains_term(Part, Term) :- sub_term(Part, Term), !.

sub_var(Part, Term) :- sub_term(Found, Term), Found == Part, !.

:- meta_predicate mapargs(2, ?, ?).
mapargs(Goal, Term, Mapped) :-
    compound_name_arguments(Term, Name, Arguments),
    maplist(Goal, Arguments, Results),
    compound_name_arguments(Mapped, Name, Results).

sub_term(Term, Term).
sub_term(Part, Term) :-
    compound(Term),
    compound_name_arguments(Term, _, Arguments),
    member(Argument, Arguments),
    sub_term(Part, Argument).

strip_module(Term, Module, Plain) :- '$strip_module'(Term, Module, Plain).
