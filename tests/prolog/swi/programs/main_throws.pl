% flags: --dialect swi
% stderr: oops
% status: 2
:- initialization(main, main).
main :- throw(oops).
