% library(strings): text as lines.
:- module(strings, [string_lines/2, dedent_lines/3, indent_lines/3]).
:- autoloaded.

string_lines(Text, Lines) :-
    (   var(Text)
    ->  must_be(list, Lines), with_output_to(string(Text), forall(member(Line, Lines), format('~w~n', [Line])))
    ;   split_string(Text, '\n', '', Parts),
        ( append(Front, [Last], Parts), string_length(Last, 0) -> Lines = Front ; Lines = Parts )
    ).

indent_lines(Prefix, Text, Indented) :-
    split_string(Text, '\n', '', Lines), maplist(indented(Prefix), Lines, New), joined(New, Indented).

indented(Prefix, Line, New) :- ( is_blank(Line) -> New = Line ; string_concat(Prefix, Line, New) ).

is_blank(Line) :- split_string(Line, '', ' \t', [Rest]), string_length(Rest, 0).

joined(Lines, Text) :- atomic_list_concat(Lines, '\n', Atom), atom_string(Atom, Text).

% Takes off the layout that begins every line that is not blank.
dedent_lines(Text, Dedented, Options) :-
    ( Options = [Option|_] -> domain_error(dedent_option, Option) ; true ),
    split_string(Text, '\n', '', Lines),
    exclude(is_blank, Lines, Full),
    ( Full = [First|_] -> margin(First, Full, 0, Width) ; Width = 0 ),
    maplist(dedented(Width), Lines, New), joined(New, Dedented).

margin(First, Lines, Before, Width) :-
    (   sub_string(First, Before, 1, _, Blank), is_blank(Blank),
        forall(member(Line, Lines), sub_string(Line, Before, 1, _, Blank))
    ->  Next is Before + 1, margin(First, Lines, Next, Width)
    ;   Width = Before
    ).

dedented(Width, Line, New) :- ( is_blank(Line) -> New = '' ; sub_string(Line, Width, _, 0, New) ).
