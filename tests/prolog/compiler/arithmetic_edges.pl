% Inline arithmetic agrees with the runtime's at every edge of the small integers and of the exact floats.
% skip: stress
% stdout: 79200 agree

value(X) :-
    member(X, [0, 1, -1, 2, -2, 3, 7, -7, 10, 59, 60, 61, 63, 64, 1073741824, -1073741824, 9007199254740992,
               9007199254740993, -9007199254740993, 576460752303423488, 1152921504606846975, -1152921504606846975,
               -1152921504606846976, 1152921504606846976, 0.0, -0.5, 2.5, 1.0e308]).
value(X) :- X is inf.
value(X) :- X is -inf.

% Each clause gives the expression as a term, and its value by the code compiled for it.
term_expansion(values(Sums), Clauses) :-
    findall((case(X, Y, Sum, Value) :- catch(Value is Sum, error(Value, _), true)), member(e(X, Y, Sum), Sums), Clauses).
term_expansion(tests(Tests), Clauses) :-
    findall((case(X, Y, Test, Value) :- catch((Test -> Value = true ; Value = false), error(Value, _), true)),
            member(e(X, Y, Test), Tests), Clauses).

values([e(X, Y, X + Y), e(X, Y, X - Y), e(X, Y, X * Y), e(X, Y, X // Y), e(X, Y, X div Y), e(X, Y, X mod Y),
        e(X, Y, X rem Y), e(X, Y, X / Y), e(X, Y, min(X, Y)), e(X, Y, max(X, Y)), e(X, Y, X /\ Y), e(X, Y, X \/ Y),
        e(X, Y, xor(X, Y)), e(X, Y, X >> (Y mod 100)), e(X, Y, X << (Y mod 100)), e(X, _, -X), e(X, _, abs(X)),
        e(X, _, \ X), e(X, _, X + 1), e(X, _, X - 1), e(X, _, 1 - X), e(X, _, X + 1152921504606846975),
        e(X, _, X - -1152921504606846976), e(X, _, X * 2), e(X, _, X // 1), e(X, _, X // 2), e(X, _, X // 3),
        e(X, _, X // 7), e(X, _, X // -7), e(X, _, X div 7), e(X, _, X mod 7), e(X, _, X rem 7), e(X, _, X mod 8),
        e(X, _, X rem 8), e(X, _, X mod 0), e(X, _, X // 1152921504606846975), e(X, _, X mod 576460752303423489),
        e(X, Y, X * Y * 0.5), e(X, Y, (X - Y) * 1.0), e(X, Y, (X + 1) * Y), e(X, Y, -X * Y + 0.0), e(X, Y, X mod 7 + Y),
        e(X, Y, 1 / (X * Y)), e(X, _, truncate(X)), e(X, _, floor(X)), e(X, _, ceiling(X)), e(X, Y, floor(X * 0.3) + Y),
        e(X, _, float(X)), e(X, _, sqrt(X)), e(X, _, log(X)), e(X, Y, exp(X * Y)), e(X, Y, max(X * 1.0, Y * 1.0)),
        e(X, _, X * pi), e(X, _, round(X)), e(X, Y, round(X * Y * 0.5)), e(X, Y, X ** Y), e(X, _, X ^ 2), e(X, Y, X ^ 3 + Y),
        e(X, _, X ^ 0.5), e(X, Y, (X * Y * 1.0) ^ 0), e(X, Y, X ^ min(Y, 70)), e(X, Y, X ^ min(Y, 70) + 0.5),
        e(_, Y, 2 ^ min(Y, 70)), e(X, _, X ^ 0), e(X, _, X ^ 7), e(X, _, X ^ -1), e(X, _, sign(X)), e(X, Y, sign(X * Y) * Y),
        e(X, Y, sign(X * Y * 1.0)), e(X, Y, gcd(X, Y)), e(X, _, msb(X)), e(X, _, popcount(X)), e(X, Y, round(X * Y)),
        e(X, _, floor(X // 3)), e(X, _, X * e), e(X, _, log2(X)), e(X, _, float_fractional_part(X)), e(X, _, sinh(X))]).
tests([e(X, Y, X < Y), e(X, Y, X =< Y), e(X, Y, X =:= Y), e(X, Y, X =\= Y), e(X, Y, X > Y), e(X, Y, X >= Y),
       e(X, Y, X * Y > 0), e(X, Y, X + 0.5 < Y), e(X, Y, X mod 3 =:= Y // 2), e(X, Y, X * Y * Y > 1.0)]).

by_runtime(Term, Value) :-
    (   Term =.. [Name, _, _], memberchk(Name, [<, =<, =:=, =\=, >, >=])
    ->  catch((Term -> Value = true ; Value = false), error(Value, _), true)
    ;   catch(Value is Term, error(Value, _), true)
    ).

main :-
    findall(Term-Inline-Expected, ( value(X), value(Y), case(X, Y, Term, Inline), by_runtime(Term, Expected) ), Cases),
    forall(( member(Case, Cases), Case = _-Inline-Expected, Inline \== Expected ), ( print(Case), nl )),
    length(Cases, Count),
    write(Count), write(' agree'), nl.

:- initialization(main).
