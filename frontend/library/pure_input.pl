% library(pure_input): a stream as a list of codes that is read as it is looked at.
%
% The unread end of the list is a variable with the attribute input(Stream, Place, Before, Block). Block is `unread`
% until the variable is first bound, and from then on keeps what was read, for when backtracking unbinds it. Nothing
% leads back along the list, so what a grammar has left behind is garbage.
:- module(pure_input, [phrase_from_file/2, phrase_from_file/3, phrase_from_stream/2, stream_to_lazy_list/2,
                       syntax_error//1, lazy_list_location//1, lazy_list_character_count//1]).
:- autoloaded.

:- meta_predicate phrase_from_file(//, +), phrase_from_file(//, +, +), phrase_from_stream(//, +).

phrase_from_file(Grammar, File) :- phrase_from_file(Grammar, File, []).

phrase_from_file(Grammar, File, Options) :-
    setup_call_cleanup(open(File, read, Stream, Options), phrase_from_stream(Grammar, Stream), close(Stream)).

phrase_from_stream(Grammar, Stream) :- stream_to_lazy_list(Stream, List), phrase(Grammar, List).

stream_to_lazy_list(Stream, List) :-
    place(Stream, Place), arg(2, Place, Column),
    put_attr(Lazy, pure_input, input(Stream, Place, Column-[], unread)),
    List = Lazy.

place(Stream, place(Line, Column, Count)) :-
    line_count(Stream, Line), line_position(Stream, Column), character_count(Stream, Count).

attr_unify_hook(Input, Value) :-
    ( arg(4, Input, unread) -> read_block(Input) ; true ),
    arg(4, Input, Block),
    (   Block = block(Codes, Next) -> put_attr(Tail, pure_input, Next), append(Codes, Tail, List), Value = List
    ;   Value = []
    ).

% Before is the column at which the last block began, and its codes.
read_block(Input) :-
    Input = input(Stream, place(_, Column, _), _, _),
    (   at_end_of_stream(Stream) -> nb_setarg(4, Input, end)
    ;   read_pending_codes(Stream, Codes, []),
        place(Stream, Place),
        nb_setarg(4, Input, block(Codes, input(Stream, Place, Column-Codes, unread)))
    ).

attribute_goals(_, Rest, Rest).

syntax_error(Problem, Here, _) :- lazy_list_location(Location, Here, _), throw(error(syntax_error(Problem), Location)).

% A place is found by counting back from the unread end. Once the end of the input has been seen there is none.
lazy_list_character_count(Count, Here, Here) :-
    '$skip_list'(Ahead, Here, Tail),
    (   get_attr(Tail, pure_input, input(_, place(_, _, Read), _, _)) -> Count is Read - Ahead
    ;   Count = end_of_file-Ahead
    ).

lazy_list_location(Location, Here, Here) :-
    '$skip_list'(Ahead, Here, Tail),
    (   get_attr(Tail, pure_input, input(Stream, place(Lines, _, Read), Start-Block, _))
    ->  length(Codes, Ahead), append(Codes, _, Here),
        aggregate_all(count, member(10, Codes), Breaks),
        Line is Lines - Breaks, Count is Read - Ahead,
        length(Block, Size), Behind is Size - Ahead,
        ( Behind < 0 -> true ; length(Passed, Behind), append(Passed, _, Block), foldl(column, Passed, Start, Column) ),
        (   stream_property(Stream, file_name(File)) -> Location = file(File, Line, Column, Count)
        ;   Location = stream(Stream, Line, Column, Count)
        )
    ;   Location = end_of_file-Ahead
    ).

column(Code, Before, Column) :-
    ( Code =:= 10 -> Column = 0 ; Code =:= 9 -> Column is (Before \/ 7) + 1 ; Column is Before + 1 ).
