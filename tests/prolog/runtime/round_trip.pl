% What is written reads back as the same term, by every route, for seeded random terms and clauses.
% stdout: all hold
% skip: O0 stress

:- include('cases.inc').

:- op(200, xfy, of), op(700, xfx, ===), op(200, fy, neg), op(100, yf, '!!!'), op(950, xfx, then), op(1150, fx, #).

case(all(Route-Term, ( between(1, 150, Seed), set_random(seed(Seed)), term(3, [_, _], Term), route(Route, Term, Write), \+ reads_back(Write, Term) ), [])).
case(all(Clause, ( between(1, 150, Seed), set_random(seed(Seed)), rule(Clause), \+ reads_back(portray_clause(Clause), Clause) ), [])).
case(yes(( Fact = kept('$VAR'(1), '$VAR'('N'), X, X, _, #), assertz(Fact), with_output_to(atom(Text), listing(kept)), sub_atom(Text, B, _, _, 'kept('), sub_atom(Text, B, _, 0, Line), term_to_atom(Again, Line), Again =@= Fact ))).
case(yes(( term_to_atom('$VAR'(1), Text), term_to_atom(Again, Text), Again == '$VAR'(1) ))).
case(writes(portray_clause(f('$VAR'(0), X, X, '$VAR'('Name'), _)), 'f(A, B, B, Name, _).\n')).
case(writes(portray_clause((wall(C) :- C = '@')), 'wall(A) :-\n    A= @ .\n')).

route(writeq, Term, ( writeq(Term), write(' .') )).
route(print, Term, format('~p .', [Term])).
route(canonical, Term, ( write_canonical(Term), write(' .') )).
route(full_stop, Term, write_term(Term, [quoted(true), fullstop(true), spacing(next_argument)])).
route(to_atom, Term, ( term_to_atom(Term, Atom), format('~a .', [Atom]) )).
route(fact, Term, portray_clause(Term)) :- Term \= (_ :- _), Term \= (:- _).

reads_back(Write, Term) :-
    with_output_to(atom(Text), Write),
    catch(term_to_atom(Again, Text), error(syntax_error(_), _), fail),
    Again =@= Term.

name_for(Name) :-
    random_member(Name, [a, 'B', '', [], {}, -, +, \, \+, *, =, :-, ',', '|', ;, ->, '.', #, @, mod, dynamic, of, ===,
                         neg, '!!!', then, é, →, '\n', 'it''s']).

term(Depth, Variables, Term) :-
    ( Depth =:= 0 -> random_between(1, 4, Kind) ; random_between(1, 10, Kind) ),
    (   Kind =:= 1 -> random_member(Term, Variables)
    ;   Kind =:= 2 -> random_member(Value, [0, 1, -1, 2 ** 0.5, -0.0, 1.0e100, 5.0e-324, inf, -inf, -(2 ^ 70)]), Term is Value
    ;   Kind =< 4 -> name_for(Term)
    ;   name_for(Name), random_between(1, 2, Arity), length(Arguments, Arity), Inner is Depth - 1,
        maplist(term(Inner, Variables), Arguments), Term =.. [Name|Arguments]
    ).

rule(Clause) :-
    Variables = [_, _],
    goal(Variables, Head),
    body(3, Variables, Body),
    random_member(Clause, [(Head :- Body), (Head :- Body), (:- Body)]).

% A conjunction is laid out flat, so none is made the first goal of another.
body(Depth, Variables, Body) :-
    (   Depth > 0, random_member(Shape-Parts, [(A, B)-[A, B], (A ; B)-[A, B], (A -> B)-[A, B], (\+ A)-[A], _-[]]),
        Inner is Depth - 1, maplist(body(Inner, Variables), Parts), \+ subsumes_term(((_, _), _), Shape), nonvar(Shape)
    ->  Body = Shape
    ;   goal(Variables, Body)
    ).

goal(Variables, Goal) :- term(1, Variables, Goal).
