% A fact whose name is worked out at run time comes before the library's predicate of that name.
% flags: --dialect swi

main :-
    atom_concat(ed, ges, Name), Fact =.. [Name, mine, [a-b]], assertz(Fact),
    edges(Graph, Edges), print(Graph-Edges), nl,
    vertices([a-[b], b-[]], Vertices), print(Vertices), nl.

% stdout: mine-[a-b]
% stdout: [a,b]
