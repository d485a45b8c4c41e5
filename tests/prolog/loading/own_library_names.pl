% A program may define any name outside the standard, and the library keeps using its own.
% stdout: mine
% stdout: [a,b,c]
% stdout: [1-[x],2-[y]]
% stdout: asserted
% stdout: [a,b]
append(_, _, mine).
member(X, [_, X]).
length(_, none).

main :-
    append([a], [b], Mine), write(Mine), nl,
    append([[a], [b, c]], Joined), write(Joined), nl,
    findall(K-L, bagof(V, (K-V = 1-x ; K-V = 2-y), L), Groups), write(Groups), nl,
    assertz(last(_, asserted)), last([z], Last), write(Last), nl,
    lists:append([a], [b], Theirs), write(Theirs), nl.
