% library(prolog_code): taking goals apart and putting them together.
:- module(prolog_code, [comma_list/2, semicolon_list/2, mkconj/3, mkdisj/3, pi_head/2, head_name_arity/3,
                        most_general_goal/2, extend_goal/3, is_control_goal/1, is_predicate_indicator/1]).
:- autoloaded.

comma_list(Term, List) :- operands(',', Term, List).

semicolon_list(Term, List) :- operands(;, Term, List).

operands(Operator, Term, List) :-
    ( var(Term) -> must_be(list, List), join(List, Operator, Term) ; split(Term, Operator, List, []) ).

join([First|Rest], Operator, Term) :-
    ( Rest == [] -> Term = First ; Term =.. [Operator, First, Later], join(Rest, Operator, Later) ).

split(Term, Operator, List, Rest) :-
    (   compound(Term), compound_name_arguments(Term, Operator, [A, B])
    ->  split(A, Operator, List, Later), split(B, Operator, Later, Rest)
    ;   List = [Term|Rest]
    ).

mkconj(A, B, Goal) :- ( A == true -> Goal = B ; B == true -> Goal = A ; Goal = (A, B) ).

mkdisj(A, B, Goal) :- ( is_false(A) -> Goal = B ; is_false(B) -> Goal = A ; Goal = (A ; B) ).

is_false(Goal) :- ( Goal == false -> true ; Goal == fail ).

pi_head(Indicator, Head) :-
    (   ( nonvar(Indicator) -> Indicator = _:_ ; nonvar(Head), Head = _:_ )
    ->  Indicator = Module:Inner, Head = Module:Plain, pi_head(Inner, Plain)
    ;   nonvar(Indicator), Indicator = Name//Visible -> Arity is Visible + 2, functor(Head, Name, Arity)
    ;   Indicator = Name/Arity -> functor(Head, Name, Arity)
    ;   type_error(predicate_indicator, Indicator)
    ).

head_name_arity(Head, Name, Arity) :-
    (   ( nonvar(Head) -> Head = _:_ ; nonvar(Name), Name = _:_ )
    ->  Head = Module:Plain, Name = Module:Inner, head_name_arity(Plain, Inner, Arity)
    ;   functor(Head, Name, Arity)
    ).

most_general_goal(Goal, General) :- head_name_arity(Goal, Name, Arity), head_name_arity(General, Name, Arity).

extend_goal(Goal, Extra, Longer) :-
    (   var(Goal) -> Longer =.. [call, Goal|Extra]
    ;   Goal = Module:Plain -> Longer = Module:Inner, extend_goal(Plain, Extra, Inner)
    ;   Goal =.. Parts, append(Parts, Extra, All), Longer =.. All
    ).

is_control_goal(Goal) :- nonvar(Goal), memberchk(Goal, [(_, _), (_ ; _), (_ -> _), (_ *-> _), '|'(_, _), \+ _]).

is_predicate_indicator(Term) :-
    strip_module(Term, _, Plain), nonvar(Plain),
    ( Plain = Name/Arity -> true ; Plain = Name//Arity ),
    atom(Name), integer(Arity), Arity >= 0.
