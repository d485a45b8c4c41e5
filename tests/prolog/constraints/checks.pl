% Lists the clauses of holds/1 that succeed.
:- use_module(library(clpfd)).

main :-
    findall(Name, catch(holds(Name), Error, ( print(Error), nl, fail )), Passed),
    forall(member(Name, Passed), ( write(Name), nl )).

raises(Goal, Expected) :- catch(( Goal, Found = nothing ), error(Found, _), true), !, Found =@= Expected.

% The residual goals of a term, in any order.
leaves(Term, Expected) :-
    copy_term(Term, Copy, Qualified), findall(Copy-Goals, maplist(unqualified, Qualified, Goals), [Plain-Found]),
    copy_term_nat(Term-Expected, Plain-Wanted),
    msort(Found, Sorted), msort(Wanted, Same), Sorted == Same.

unqualified(Qualified, Goal) :- ( Qualified = _:Goal -> true ; Goal = Qualified ).

solutions(Options, Xs, All) :- findall(Xs, labeling(Options, Xs), Found), Found == All.
