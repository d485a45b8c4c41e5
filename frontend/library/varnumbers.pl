% library(varnumbers): the inverse of numbervars/3.
:- module(varnumbers, [varnumbers/2, varnumbers/3, varnumbers_names/3, max_var_number/3]).
:- autoloaded.

varnumbers(Term, Copy) :- varnumbers(Term, 0, Copy).

varnumbers(Term, Start, Copy) :- must_be(integer, Start), empty_assoc(None), restore(from(Start), Term, Copy, None, _).

varnumbers_names(Term, Copy, Bindings) :-
    empty_assoc(None), restore(all, Term, Copy, None, Known), assoc_to_list(Known, Pairs),
    maplist(binding, Pairs, Bindings).

binding(Name-Variable, Name = Variable).

restore(Which, Term, Copy, Before, Known) :-
    (   \+ compound(Term) -> Copy = Term, Known = Before
    ;   Term = '$VAR'(Name), ( Which = from(Start) -> integer(Name), Name >= Start ; true )
    ->  ( get_assoc(Name, Before, Variable) -> Known = Before ; put_assoc(Name, Before, Variable, Known) ),
        Copy = Variable
    ;   compound_name_arguments(Term, Functor, Arguments),
        foldl(restore(Which), Arguments, Copies, Before, Known),
        compound_name_arguments(Copy, Functor, Copies)
    ).

max_var_number(Term, Start, Max) :-
    (   \+ compound(Term) -> Max = Start
    ;   Term = '$VAR'(Number), integer(Number) -> Max is max(Start, Number)
    ;   compound_name_arguments(Term, _, Arguments), foldl(max_var_number, Arguments, Start, Max)
    ).
