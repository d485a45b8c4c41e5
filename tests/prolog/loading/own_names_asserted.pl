% A predicate that the program asserts is its own, even if a clause has called the library's by then.
% stdout: unknown
% stdout: 1
% stdout: [mine-a,too-a]
% stdout: [monday,6,x]
main :-
    catch(frozen(_, _), error(existence_error(procedure, frozen/2), _), write(unknown)), nl,
    assertz(frozen(lake, monday)),
    convert('1', One, _), write(One), nl,
    assertz(atom_number(a, mine)), assertz(atom_number(a, too)),
    findall(N-Kept, convert(a, N, Kept), All), write(All), nl,
    \+ retract(edges(_, _)), \+ clause(same_term(_, _), _), abolish(edges/2),
    make(edges, cube, 6), make(same_term, a, x),
    frozen(lake, A), edges(cube, B), same_term(a, C), write([A, B, C]), nl.

convert(Text, Number, Kept) :- atom_number(Text, Number), Kept = Text.

make(Name, Key, Value) :- Fact =.. [Name, Key, Value], assertz(Fact).
