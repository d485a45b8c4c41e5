% Prints the shortest route between the two towns that the arguments name.

:- include(roads).

main([From, To]) :-
    (   setof(Length-Towns, route(From, To, [From], Towns, Length), [Shortest-Route|_])
    ->  atomic_list_concat(Route, ' - ', Text),
        format("~w, ~d km~n", [Text, Shortest])
    ;   true
    ).

route(Town, Town, _, [Town], 0).
route(From, To, Seen, [From|Towns], Length) :-
    ( road(From, Next, Step) ; road(Next, From, Step) ),
    \+ memberchk(Next, Seen),
    route(Next, To, [Next|Seen], Towns, Rest),
    Length is Step + Rest.
