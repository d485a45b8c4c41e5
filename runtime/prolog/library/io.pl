% Reading whole lines, fields and files.

read_stream_to_codes(Stream, Codes) :- read_stream_to_codes(Stream, Codes, []).

read_stream_to_codes(Stream, Codes, Tail) :-
    get_code(Stream, Code),
    ( Code < 0 -> Codes = Tail ; Codes = [Code|Rest], read_stream_to_codes(Stream, Rest, Tail) ).

% The line keeps its end. The list is closed if the file ends first.
read_line_to_codes(Stream, Codes, Tail) :-
    get_code(Stream, Code),
    (   Code < 0 -> Codes = [], Tail = []
    ;   Codes = [Code|Rest], ( Code =:= 0'\n -> Rest = Tail ; read_line_to_codes(Stream, Rest, Tail) )
    ).

read_file_to_codes(File, Codes, Options) :-
    '$open_to_read'(File, Options, Stream, Tail),
    call_cleanup(system:read_stream_to_codes(Stream, Codes, Tail), close(Stream)).

read_file_to_string(File, Text, Options) :-
    setup_call_cleanup(open(File, read, Stream, Options), system:read_string(Stream, _, Text), close(Stream)).

get_single_char(Code) :-
    (   '$is_terminal'(user_input) -> ( '$single_key'(Key) -> char_code(Key, Code) ; Code = -1 )
    ;   get_code(user_input, Code)
    ).

read_file_to_terms(File, Terms, Options) :-
    '$open_to_read'(File, Options, Stream, Tail),
    ( '$dialect_has'(lenient_streams) -> Reading = Options ; Reading = [] ),
    call_cleanup('$read_terms'(Stream, Reading, Terms, Tail), close(Stream)).

'$read_terms'(Stream, Options, Terms, Tail) :-
    read_term(Stream, Term, Options),
    ( Term == end_of_file -> Terms = Tail ; Terms = [Term|Rest], '$read_terms'(Stream, Options, Rest, Tail) ).

'$open_to_read'(File, Options, Stream, Tail) :-
    open(File, read, Stream, Options),
    ( memberchk(tail(Given), Options) -> Tail = Given ; Tail = [] ).
