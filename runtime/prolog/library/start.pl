% What the code of a program calls upon, beside its own goals.

% The command line without the program's name.
'$arguments'(Arguments) :- current_prolog_flag(argv, [_|Arguments]).

% The check that phrase/2,3 makes before it calls a nonterminal.
'$phrase_lists'(List, Rest) :- '$phrase_list'(List), '$phrase_list'(Rest).

'$phrase_list'(List) :- ( var(List) -> true ; List == [] -> true ; List = [_|_] -> true ; type_error(list, List) ).
