% warning: 3:1 is equal to no result of the string predicates
% stdout: other
command("go").
main :- split_string("go on", " ", "", [Word|_]), ( command(Word) -> write(known) ; write(other) ), nl.
