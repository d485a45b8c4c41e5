:- module(inspector, [inspect/0]).

secret(1).

inspect :-
    forall(member(Key, [colour/1, colour/_, secret/1, user:secret/1, user:inspect/_, nowhere:colour/1, append/3]),
           ( current_predicate(Key) -> write(y) ; write(n) )),
    nl,
    findall(Name, ( current_predicate(Name/1), memberchk(Name, [colour, secret]) ), Names), msort(Names, Sorted),
    current_predicate(Found, colour(_)), predicate_property(colour(_), imported_from(From)),
    findall(Module, predicate_property(Module:secret(_), defined), Modules),
    print([Sorted, Found, From, Modules]), nl.
