% Counters and records that outlive backtracking.

:- dynamic('$flag'/2).

flag(Key, Old, New) :-
    must_be(nonvar, Key),
    ( '$flag'(Key, Value) -> Old = Value ; Old = 0 ),
    ( atom(New) -> Next = New ; Next is New ),
    retractall(system:'$flag'(Key, _)),
    assertz(system:'$flag'(Key, Next)).

get_flag(Key, Value) :- flag(Key, Old, Old), Value = Old.

set_flag(Key, Value) :- flag(Key, _, Value).

gensym(Base, Atom) :- flag(gensym(Base), Old, Old + 1), Number is Old + 1, atomic_list_concat([Base, Number], Atom).

reset_gensym :- retractall(system:'$flag'(gensym(_), _)).

reset_gensym(Base) :- retractall(system:'$flag'(gensym(Base), _)).

:- dynamic('$record'/3).

recorda(Key, Term) :- recorda(Key, Term, _).

recorda(Key, Term, Reference) :- '$new_record'(Key, Term, Reference, Record), asserta(system:Record).

recordz(Key, Term) :- recordz(Key, Term, _).

recordz(Key, Term, Reference) :- '$new_record'(Key, Term, Reference, Record), assertz(system:Record).

'$new_record'(Key, Term, '$record'(Number), '$record'(General, Term, Number)) :-
    '$record_key'(Key, General),
    flag('$record', Number, Number + 1).

% Only the name and the arity of a key count.
'$record_key'(Key, General) :- functor(Key, Name, Arity), functor(General, Name, Arity).

recorded(Key, Term) :- recorded(Key, Term, _).

recorded(Key, Term, '$record'(Number)) :- '$record'(Key, Term, Number).

erase(Reference) :-
    must_be(ground, Reference),
    (   Reference = '$record'(Number), retract(system:'$record'(_, _, Number)) -> true
    ;   Reference = '$clause'(_) -> '$erase_clause'(Reference)
    ;   existence_error(db_reference, Reference)
    ).
