% library(ugraphs): directed graphs as ordered lists of Vertex-Neighbours, where Neighbours is an ordered set.
:- module(ugraphs, [vertices_edges_to_ugraph/3, vertices/2, edges/2, add_vertices/3, del_vertices/3, add_edges/3,
                    del_edges/3, neighbours/3, neighbors/3, transpose_ugraph/2, complement/2, compose/3, ugraph_union/3,
                    transitive_closure/2, reachable/3, top_sort/2, top_sort/3, connect_ugraph/3]).
:- autoloaded.

vertices_edges_to_ugraph(Vertices, Edges, Graph) :-
    sort(Edges, Sorted),
    pairs_keys_values(Sorted, Starts, Ends),
    append([Vertices, Starts, Ends], Mentioned),
    sort(Mentioned, All),
    group(All, Sorted, Graph).

group([], _, []).
group([Vertex|Vertices], Edges, [Vertex-Ends|Graph]) :- ends(Edges, Vertex, Ends, Rest), group(Vertices, Rest, Graph).

ends(Edges, Vertex, Ends, Rest) :-
    (   Edges = [Start-End|Later], Start == Vertex -> Ends = [End|More], ends(Later, Vertex, More, Rest)
    ;   Ends = [], Rest = Edges
    ).

vertices(Graph, Vertices) :- pairs_keys(Graph, Vertices).

edges(Graph, Edges) :- foldl(vertex_edges, Graph, Edges, []).

vertex_edges(Start-Ends, Edges, Rest) :- foldl(edge(Start), Ends, Edges, Rest).

edge(Start, End, [Start-End|Rest], Rest).

add_vertices(Graph, Vertices, New) :- vertices_edges_to_ugraph(Vertices, [], Added), ugraph_union(Graph, Added, New).

add_edges(Graph, Edges, New) :- vertices_edges_to_ugraph([], Edges, Added), ugraph_union(Graph, Added, New).

del_vertices(Graph, Vertices, New) :- sort(Vertices, Gone), convlist(without(Gone), Graph, New).

without(Gone, Vertex-Ends, Vertex-Left) :- \+ ord_memberchk(Vertex, Gone), ord_subtract(Ends, Gone, Left).

del_edges(Graph, Edges, New) :-
    sort(Edges, Gone), edges(Graph, All), ord_subtract(All, Gone, Left), vertices(Graph, Vertices),
    group(Vertices, Left, New).

neighbours(Vertex, [Other-Ends|Graph], Neighbours) :-
    ( Vertex == Other -> Neighbours = Ends ; neighbours(Vertex, Graph, Neighbours) ).

neighbors(Vertex, Graph, Neighbours) :- neighbours(Vertex, Graph, Neighbours).

transpose_ugraph(Graph, Transposed) :-
    vertices(Graph, Vertices), edges(Graph, Edges), transpose_pairs(Edges, Reversed),
    vertices_edges_to_ugraph(Vertices, Reversed, Transposed).

complement(Graph, Complement) :- vertices(Graph, Vertices), maplist(others(Vertices), Graph, Complement).

others(Vertices, Vertex-Ends, Vertex-Others) :- ord_add_element(Ends, Vertex, Own), ord_subtract(Vertices, Own, Others).

ugraph_union(Left, Right, Union) :-
    (   Left = [A-As|Lefts], Right = [B-Bs|Rights]
    ->  compare(Order, A, B),
        (   Order == (<) -> Union = [A-As|More], ugraph_union(Lefts, Right, More)
        ;   Order == (>) -> Union = [B-Bs|More], ugraph_union(Left, Rights, More)
        ;   ord_union(As, Bs, Ends), Union = [A-Ends|More], ugraph_union(Lefts, Rights, More)
        )
    ;   append(Left, Right, Union)
    ).

compose(Left, Right, Composed) :-
    vertices(Right, Vertices), add_vertices(Left, Vertices, All), ord_list_to_assoc(Right, Index),
    maplist(two_steps(Index), All, Composed).

two_steps(Index, Vertex-Ends, Vertex-Beyond) :- convlist(ends_in(Index), Ends, Sets), ord_union(Sets, Beyond).

ends_in(Index, Vertex, Ends) :- get_assoc(Vertex, Index, Ends).

transitive_closure(Graph, Closure) :- ord_list_to_assoc(Graph, Index), maplist(closed(Index), Graph, Closure).

closed(Index, Vertex-Ends, Vertex-Reached) :- reached(Ends, Index, Reached).

reachable(Vertex, Graph, Reached) :-
    ord_list_to_assoc(Graph, Index), get_assoc(Vertex, Index, _), reached([Vertex], Index, Reached).

reached(Starts, Index, Reached) :- empty_assoc(None), visit(Starts, Index, None, Seen), assoc_to_keys(Seen, Reached).

visit([], _, Seen, Seen).
visit([Vertex|Waiting], Index, Before, Seen) :-
    (   get_assoc(Vertex, Before, _) -> visit(Waiting, Index, Before, Seen)
    ;   put_assoc(Vertex, Before, true, Now),
        ( get_assoc(Vertex, Index, Ends) -> append(Ends, Waiting, Next) ; Next = Waiting ),
        visit(Next, Index, Now, Seen)
    ).

top_sort(Graph, Sorted) :- top_sort(Graph, Sorted, []).

% Fails if there is a cycle. Of the vertices that nothing leads to any more, the last to become so is taken first.
top_sort(Graph, Sorted, Tail) :-
    transpose_ugraph(Graph, Transposed),
    maplist(in_degree, Transposed, Degrees),
    ord_list_to_assoc(Degrees, Counts),
    convlist(source, Degrees, Ready),
    ord_list_to_assoc(Graph, Index),
    take_ready(Ready, Index, Counts, Order),
    same_length(Order, Degrees),
    append(Order, Tail, Sorted).

in_degree(Vertex-Starts, Vertex-Count) :- length(Starts, Count).

source(Vertex-0, Vertex).

take_ready([], _, _, []).
take_ready([Vertex|Waiting], Index, Counts, [Vertex|Order]) :-
    get_assoc(Vertex, Index, Ends),
    foldl(release, Ends, Waiting-Counts, Ready-Left),
    take_ready(Ready, Index, Left, Order).

release(Vertex, Waiting-Counts, Ready-Left) :-
    get_assoc(Vertex, Counts, Count), Fewer is Count - 1, put_assoc(Vertex, Counts, Fewer, Left),
    ( Fewer =:= 0 -> Ready = [Vertex|Waiting] ; Ready = Waiting ).

% Start comes before every vertex in the standard order.
connect_ugraph([], 0, []).
connect_ugraph([First-Ends|Graph], Start, [Start-Vertices, First-Ends|Graph]) :-
    ( number(First) -> Start is First - 1 ; Start = 0 ),
    vertices([First-Ends|Graph], Vertices).
