% A part of library(clpfd): an automaton becomes a table of its arcs, posted once for each symbol.
%
% The states are numbered, and so are the arcs if there are counters. A counter's next value is then the element, for
% the arc that is taken, of the list of what each arc would make of it.

automaton(Symbols, Nodes, Arcs) :- automaton(_, _, Symbols, Nodes, Arcs, [], [], _).

automaton(Sequence, Template, Symbols, Nodes, Arcs, Counters, Initials, Finals) :-
    '$fd_terms'(Symbols), must_be(list, Nodes), must_be(list, Arcs), must_be(list, Counters), must_be(list, Initials),
    ( var(Sequence) -> Items = Symbols ; must_be(list, Sequence), Items = Sequence ),
    maplist(arc(Counters), Arcs, Steps, Updates),
    findall(State, ( member(Node, Nodes), ( Node = source(State) ; Node = sink(State) )
                   ; member([From, _, To], Steps), ( State = From ; State = To )
                   ), Named),
    sort(Named, States),
    foldl(numbered, States, Pairs, 0, _), list_to_assoc(Pairs, Numbers),
    maplist(row(Numbers), Steps, Rows),
    state_among(source, Nodes, Numbers, First), state_among(sink, Nodes, Numbers, Last),
    moves(Symbols, First, Last, Moves),
    (   Counters == [] -> tuples_in(Moves, Rows), Finals = Initials
    ;   foldl(numbered_row, Rows, Table, 1, _), maplist(with_arc, Moves, Taken, Tuples), tuples_in(Tuples, Table),
        transpose(Updates, ByCounter),
        foldl(count(Template-Counters-ByCounter), Items, Taken, Initials, Finals)
    ).

arc(Counters, arc(From, Symbol, To), [From, Symbol, To], Counters) :- !.
arc(_, arc(From, Symbol, To, Update), [From, Symbol, To], Update) :- is_list(Update).

numbered(Item, Item-Number, Number, Next) :- Next is Number + 1.

numbered_row(Row, [Number|Row], Number, Next) :- Next is Number + 1.

with_arc(Move, Arc, [Arc|Move]).

row(Numbers, [From, Symbol, To], [Before, Symbol, After]) :-
    get_assoc(From, Numbers, Before), get_assoc(To, Numbers, After).

state_among(Kind, Nodes, Numbers, Variable) :-
    findall(Number, ( member(Node, Nodes), Node =.. [Kind, State], get_assoc(State, Numbers, Number) ), Allowed),
    union_of(Allowed, Domain),
    Variable in Domain.

moves([], State, State, []).
moves([Symbol|Symbols], State, Last, [[State, Symbol, Next]|Moves]) :- moves(Symbols, Next, Last, Moves).

count(Template-Counters-ByCounter, Item, Arc, Before, After) :-
    term_variables(Template-Counters, Own), term_variables(Own-ByCounter, All),
    append(Own, Shared, All),
    copy_term_nat(Shared-Template-Counters-ByCounter, Shared-Item-Before-Expressions),
    maplist(updated(Arc), Expressions, After).

updated(Arc, Expressions, Value) :- maplist(value, Expressions, Values), element(Arc, Values, Value).
