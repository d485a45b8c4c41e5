% A program that takes double quotes for strings is told once of the other dialect.
% warning: 5:1 `--dialect swi`
% stdout: [104,105]
% stdout: [104,111]
main :- write("hi"), nl, more.
more :- format("~w~n", ["ho"]).
