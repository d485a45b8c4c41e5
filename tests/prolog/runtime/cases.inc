% Runs a table of cases through call/1, prints each that goes wrong, and then says whether all held.
%
%   yes(Goal)                       succeeds
%   no(Goal)                        fails
%   all(Template, Goal, Solutions)  has these solutions in this order, up to the names of variables
%   throws(Goal, Formal)            raises error(Formal, _)
%   writes(Goal, Text)              succeeds, and writes the text of this atom

:- initialization(run_cases).

run_cases :-
    findall(Case, ( case(Case), \+ catch(holds(Case), Ball, ( print(Ball), nl, fail )) ), Wrong),
    forall(member(Case, Wrong), ( print(Case), nl )),
    ( Wrong == [], case(_) -> write('all hold'), nl ; true ).

holds(yes(Goal)) :- call(Goal).
holds(no(Goal)) :- \+ call(Goal).
holds(all(Template, Goal, Solutions)) :- findall(Template, Goal, Found), same(Found, Solutions).
holds(throws(Goal, Formal)) :- catch(( Goal, fail ), error(Raised, _), true), subsumes_term(Formal, Raised).
holds(writes(Goal, Text)) :- with_output_to(atom(Written), Goal), same(Written, Text).

same(Found, Expected) :- ( Found =@= Expected -> true ; print(found(Found)), nl, fail ).
