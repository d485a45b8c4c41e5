% A long run of facts is data, also between rules, and keeps its order.
% stdout: 500-250000
% stdout: 31
% stdout: [first,1,2]-[1000,last]
% stdout: permission_error
term_expansion(facts(Name, N), Facts) :- findall(F, ( between(1, N, I), S is I * I, F =.. [Name, I, S] ), Facts).

facts(square, 500).

mixed(X, none) :- X = first.
facts(mixed, 1000).
mixed(X, none) :- X = last.

main :-
    aggregate_all(count, square(_, _), Count), square(500, Largest), write(Count-Largest), nl,
    square(Root, 961), write(Root), nl,
    findall(X, mixed(X, _), All), All = [A, B, C|_], append(_, [Y, Z], All), write([A, B, C]-[Y, Z]), nl,
    catch(assertz(square(0, 0)), error(E, _), ( functor(E, Name, _), write(Name), nl )).
