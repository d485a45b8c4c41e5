% Less usual ways to read, write and ask about streams and flags.
:- module(stream_tools, [copy_stream_data/2, copy_stream_data/3, stream_position_data/3, current_stream/3, get/2,
                         get0/2, skip/2, put/2, display/2, displayq/1, sformat/2, sformat/3, swritef/2, swritef/3,
                         ansi_format/3, write_length/3, read_clause/3, prolog_flag/2, prolog_flag/3]).
:- autoloaded.
:- use_module(library(hooks/writef)).

copy_stream_data(In, Out) :- copy_some(In, Out, 4096, Count), ( Count =:= 0 -> true ; copy_stream_data(In, Out) ).

copy_stream_data(In, Out, Length) :-
    must_be(nonneg, Length),
    Most is min(Length, 4096),
    copy_some(In, Out, Most, Count),
    ( Count =:= 0 -> true ; Left is Length - Count, copy_stream_data(In, Out, Left) ).

copy_some(In, Out, Most, Count) :-
    ( stream_property(In, type(binary)) -> From = byte ; From = code ),
    ( stream_property(Out, type(binary)) -> To = byte ; To = code ),
    copy_items(In, From, Out, To, Most, 0, Count).

copy_items(In, From, Out, To, Most, Done, Count) :-
    (   Done < Most, \+ at_end_of_stream(In)
    ->  ( From == byte -> get_byte(In, Item) ; get_code(In, Item) ),
        ( To == byte -> put_byte(Out, Item) ; put_code(Out, Item) ),
        Next is Done + 1, copy_items(In, From, Out, To, Most, Next, Count)
    ;   Count = Done
    ).

stream_position_data(Field, Position, Value) :-
    ( Position = '$stream_position'(Bytes, Line, Column, Start) -> true ; type_error(stream_position, Position) ),
    Characters is Start + Column,
    Fields = [char_count-Characters, line_count-Line, line_position-Column, byte_count-Bytes],
    ( nonvar(Field) -> memberchk(Field-Value, Fields) ; member(Field-Value, Fields) ).

current_stream(Object, Mode, Stream) :-
    stream_property(Stream, mode(Opened)),
    ( Opened == read -> Mode = read ; Mode = write ),
    (   stream_property(Stream, file_name(Name)) -> Object = Name
    ;   stream_property(Stream, file_no(Number)) -> Object = Number
    ;   Object = []
    ).

get(Stream, Code) :- get_code(Stream, Next), ( Next >= 0, Next =< 32 -> get(Stream, Code) ; Code = Next ).

get0(Stream, Code) :- get_code(Stream, Code).

skip(Stream, Character) :-
    ( atom(Character) -> char_code(Character, Code) ; Code is Character ),
    repeat, get_code(Stream, Next), ( Next < 0 ; Next =:= Code ), !.

put(Stream, Character) :-
    ( atom(Character) -> put_char(Stream, Character) ; Code is Character, put_code(Stream, Code) ).

display(Stream, Term) :- with_output_to(string(Text), system:display(Term)), write(Stream, Text).

displayq(Term) :- write_term(Term, [quoted(true), ignore_ops(true)]).

% The program's `format` is called, since it may have hooks.
sformat(String, Template) :- sformat(String, Template, []).

sformat(String, Template, Arguments) :- user:format(string(String), Template, Arguments).

swritef(String, Template) :- swritef(String, Template, []).

swritef(String, Template, Arguments) :- with_output_to(string(String), writef(Template, Arguments)).

% Only a terminal is given attributes.
ansi_format(Attributes, Template, Arguments) :-
    current_output(Stream),
    (   '$is_terminal'(Stream), ( is_list(Attributes) -> List = Attributes ; List = [Attributes] )
    ->  forall(( member(Attribute, List), rendition(Attribute, Code) ), format('\x1B\[~wm', [Code])),
        user:format(Template, Arguments), write('\x1B\[0m')
    ;   user:format(Template, Arguments)
    ).

rendition(Attribute, Code) :-
    nth1(Code, [bold, faint, italic, underline, blink(slow), blink(rapid), negative], Attribute).
rendition(Attribute, Code) :-
    member(Attribute-Base, [fg(Colour)-30, bg(Colour)-40, hfg(Colour)-90, hbg(Colour)-100]),
    nth0(Offset, [black, red, green, yellow, blue, magenta, cyan, white], Colour),
    Code is Base + Offset.

write_length(Term, Length, Options) :-
    ( select(max_length(Most), Options, Others) -> true ; Others = Options ),
    user:format(atom(Text), '~W', [Term, Others]),
    atom_length(Text, Length),
    ( var(Most) -> true ; Length =< Most ).

read_clause(Stream, Term, Options) :-
    ( '$dialect_has'(lenient_streams) -> All = [syntax_errors(dec10)|Options] ; All = Options ),
    read_term(Stream, Term, All).

prolog_flag(Flag, Value) :- current_prolog_flag(Flag, Value).

prolog_flag(Flag, Old, New) :- current_prolog_flag(Flag, Old), ( Old == New -> true ; set_prolog_flag(Flag, New) ).
