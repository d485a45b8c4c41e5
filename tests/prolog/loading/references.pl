% Clause references in the default dialect.
% stdout: [0,1]
% stdout: gone
% stdout: 1-true
% stdout: [0]
% stdout: permission_error(access,private_procedure,main/0)
% stdout: type_error(db_reference,nothing)
:- dynamic(fact/1).

main :-
    assertz(fact(1), First), assertz(fact(1), Twin), asserta(fact(0), _),
    erase(Twin), findall(X, fact(X), Xs), write(Xs), nl,
    ( clause(_, _, Twin) -> write(there) ; write(gone) ), nl,
    clause(fact(Value), Body, First), write(Value-Body), nl,
    forall(( clause(fact(Y), true, Each), Y > 0 ), erase(Each)), findall(Z, fact(Z), Zs), write(Zs), nl,
    catch(clause(main, _, _), error(Private, _), true), write(Private), nl,
    catch(instance(nothing, _), error(Wrong, _), true), write(Wrong), nl.
