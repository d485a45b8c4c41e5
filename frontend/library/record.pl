% library(record): names for the arguments of a term. For `:- record point(x:integer=0, y).` the compiler takes the
% clauses that clauses/2 gives: point_x/2, set_x_of_point/3, make_point/2 and so on.
:- module(record, [(record)/1, op(1150, fx, record)]).

record(Specification) :-
    throw(error(permission_error(declare, record, Specification),
                context((record)/1, 'it must be a directive of a file that is compiled in'))).

clauses(Specification, Clauses) :-
    must_be(compound, Specification),
    (   Specification = (First, Rest) -> clauses(First, A), clauses(Rest, B), append(A, B, Clauses)
    ;   Specification =.. [Name|Written], maplist(field, Written, Fields),
        findall(Clause, clause_of(Name, Fields, Clause), Clauses)
    ).

field(Written, field(Name, Type, Default)) :-
    must_be(nonvar, Written),
    ( Written = (Typed = Default) -> true ; Typed = Written ),
    ( Typed = Name:Type -> true ; Name = Typed, Type = any ),
    must_be(atom, Name).

clause_of(Name, Fields, Head) :-
    maplist(arg(3), Fields, Defaults), Record =.. [Name|Defaults], goal([default_, Name], [Record], Head).
clause_of(Name, Fields, Head) :-
    access(Name, Fields, Field, _, _, Value, Record), goal([Name, '_', Field], [Record, Value], Head).
clause_of(Name, Fields, Head) :-
    access(Name, Fields, Field, _, _, Value, Record), goal([Name, '_data'], [Field, Record, Value], Head).
clause_of(Name, Fields, (Head :- Check)) :-
    change(Name, Fields, Field, Value, Check, Old, New), goal([set_, Field, '_of_', Name], [Value, Old, New], Head).
clause_of(Name, Fields, (Head :- Check, Set)) :-
    access(Name, Fields, Field, Place, Type, _, _), check(Type, Value, Check),
    member(Prefix-Set, [set_-setarg(Place, Record, Value), nb_set_-nb_setarg(Place, Record, Value)]),
    goal([Prefix, Field, '_of_', Name], [Value, Record], Head).
clause_of(Name, Fields, (Head :- Check)) :-
    change(Name, Fields, Field, Value, Check, Old, New), Option =.. [Field, Value],
    goal([set_, Name, '_field'], [Option, Old, New], Head).
clause_of(Name, _, Clause) :-
    goal([set_, Name, '_fields'], [Options, Old, New, Rest], All),
    (   goal([set_, Name, '_field'], [Option, Old, Next], One),
        goal([set_, Name, '_fields'], [Later, Next, New, Left], Others),
        Clause = (All :- (   Options = [Option|Later]
                         ->  ( One -> Rest = Left ; Next = Old, Rest = [Option|Left] ), Others
                         ;   Options = [], New = Old, Rest = []
                         ))
    ;   goal([set_, Name, '_fields'], [Options, Old, New], Head), Rest = [], Clause = (Head :- All)
    ;   goal([default_, Name], [Old], Default),
        ( Extra = [Rest] ; Extra = [], Rest = [] ),
        goal([make_, Name], [Options, New|Extra], Head), Clause = (Head :- Default, All)
    ).
clause_of(Name, Fields, (Head :- nonvar(Term), Term = Record, Tests)) :-
    foldl(test, Fields, Values, true, Tests), Record =.. [Name|Values], goal([is_, Name], [Term], Head).

goal(Parts, Arguments, Goal) :- atomic_list_concat(Parts, Name), Goal =.. [Name|Arguments].

access(Name, Fields, Field, Place, Type, Value, Record) :-
    nth1(Place, Fields, field(Field, Type, _)),
    length(Fields, Arity), functor(Record, Name, Arity), arg(Place, Record, Value).

change(Name, Fields, Field, Value, Check, Old, New) :-
    access(Name, Fields, Field, Place, Type, _, Old), check(Type, Value, Check),
    Old =.. [_|Before], nth1(Place, Before, _, Others), nth1(Place, After, Value, Others), New =.. [Name|After].

check(Type, Value, Check) :- ( Type == any -> Check = true ; Check = must_be(Type, Value) ).

test(field(_, Type, _), Value, Before, Tests) :-
    ( Type == any -> Tests = Before ; Tests = (Before, is_of_type(Type, Value)) ).
