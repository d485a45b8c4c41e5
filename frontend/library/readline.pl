% The history of lines that a program keeps. Tercet has no line editor, so it can only be saved and restored.

:- module('$readline', [rl_add_history/1, rl_read_history/1, rl_write_history/1]).
:- autoloaded.

% The newest comes first.
:- dynamic(line/1).

% Fails for a line that repeats the last.
rl_add_history(Text) :-
    format(atom(Line), '~w', [Text]),
    \+ ( line(Last) -> Last == Line ),
    asserta(line(Line)).

rl_read_history(File) :-
    read_file_to_string(File, Text, []),
    split_string(Text, '\n', '', Lines),
    forall(( member(Line, Lines), \+ string_length(Line, 0) ), ignore(rl_add_history(Line))).

rl_write_history(File) :-
    findall(Line, line(Line), Newest),
    reverse(Newest, Lines),
    setup_call_cleanup(open(File, write, Out), forall(member(Line, Lines), format(Out, '~w~n', [Line])), close(Out)).
