% The layout of clauses.
:- initialization(main).
:- dynamic fact/2.

fact("text", [X, X|_]).
fact('A'-(-1), {a, b}).

main :-
    listing(fact/2),
    portray_clause((rule(X) :- ( X > 0 -> write(X), nl ; \+ ( X < 0, fail ) ))),
    portray_clause((a :- findall(Z, ( b(Z), c ; d ), _), catch(e, _, true))),
    portray_clause((greeting --> [hello], { name(N) }, N)),
    portray_clause((:- initialization(main))),
    Long = a_name_that_is_long_enough_to_fill_half_a_line,
    portray_clause((head(Long, Long) :- goal([Long, Long|_], inner(Long)))),
    catch(listing(missing/1), error(Error, _), ( print(Error), nl )).

% flags: --dialect swi
% stdout: :- dynamic fact/2.
% stdout:
% stdout: fact("text", [X, X|_]).
% stdout: fact('A'- -1, {a, b}).
% stdout:
% stdout: rule(A) :-
% stdout:     (   A>0
% stdout:     ->  write(A),
% stdout:         nl
% stdout:     ;   \+ ( A<0,
% stdout:              fail
% stdout:            )
% stdout:     ).
% stdout: a :-
% stdout:     findall(A,
% stdout:             (   b(A),
% stdout:                 c
% stdout:             ;   d
% stdout:             ),
% stdout:             _),
% stdout:     catch(e, _, true).
% stdout: greeting -->
% stdout:     [hello],
% stdout:     { name(A)
% stdout:     },
% stdout:     A.
% stdout: :- (initialization main).
% stdout: head(a_name_that_is_long_enough_to_fill_half_a_line, a_name_that_is_long_enough_to_fill_half_a_line) :-
% stdout:     goal([ a_name_that_is_long_enough_to_fill_half_a_line,
% stdout:            a_name_that_is_long_enough_to_fill_half_a_line
% stdout:          | _
% stdout:          ],
% stdout:          inner(a_name_that_is_long_enough_to_fill_half_a_line)).
% stdout: existence_error(procedure,missing/1)
