% In the default dialect a program keeps names that the other has brought, and the predicates on strings give atoms.

concat(a, b, mine).

main :-
    concat(a, b, A),
    assertz(string(mine)), string(B),
    assertz(rational(mine)), rational(C),
    string_concat("a", 1, D),
    split_string("a,b", ",", "", [_, E]),
    writeq([A, B, C, D, E]), nl.

% stdout: [mine,mine,mine,a1,b]
