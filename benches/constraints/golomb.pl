% Optimisation over differences: the shortest ruler with 9 marks, no two pairs of them equally far apart.

:- include('_clpfd').

main :-
    variables(8, 1, 80, Later), Marks = [0|Later],
    distances(Marks, Distances), domain(Distances, 1, 80), different(Distances),
    last(Marks, Length), minimise(Marks, Length), show(Length).

distances([], []).
distances([Mark|Marks], All) :-
    maplist(distance(Mark), Marks, Distances), append(Distances, Rest, All), distances(Marks, Rest).

distance(Mark, Later, Distance) :- Later #= Mark + Distance.
