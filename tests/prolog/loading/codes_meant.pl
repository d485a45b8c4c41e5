% Lists of codes that are used as such draw no warning; the one here shows that warnings are checked.
% warning: 6:8 appears only once
% stdout: ab 2
word("ab").
main :- word(Codes), atom_codes(Atom, Codes), length(Codes, N), format("~a ~w~n", [Atom, N]).
unused(X).
