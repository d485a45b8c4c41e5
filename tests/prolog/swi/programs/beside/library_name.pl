# This line is passed over.
% A file beside the program does not take the place of the library of the same name.
% flags: --dialect swi
% stdout: [a,b]
:- use_module(library(ugraphs)).

main :- vertices([a-[b], b-[]], Vertices), writeln(Vertices).
