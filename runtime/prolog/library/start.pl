% What the start of a program calls upon.

% The command line without the program's name.
'$arguments'(Arguments) :- current_prolog_flag(argv, [_|Arguments]).
