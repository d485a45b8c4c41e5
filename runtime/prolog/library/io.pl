% Reading whole lines, fields and files.

read_line_to_string(Stream, Line) :-
    read_line_to_codes(Stream, Codes),
    ( is_list(Codes) -> atom_codes(Line, Codes) ; Line = end_of_file ).

read_stream_to_codes(Stream, Codes) :-
    get_code(Stream, Code),
    ( Code < 0 -> Codes = [] ; Codes = [Code|Rest], read_stream_to_codes(Stream, Rest) ).

read_file_to_codes(File, Codes, Options) :-
    setup_call_cleanup(open(File, read, Stream, Options), system:read_stream_to_codes(Stream, Codes), close(Stream)).

read_file_to_string(File, Text, Options) :- read_file_to_codes(File, Codes, Options), atom_codes(Text, Codes).

read_string(Stream, Length, Text) :-
    (   var(Length) -> read_stream_to_codes(Stream, Codes), length(Codes, Length)
    ;   must_be(nonneg, Length), '$read_codes'(Length, Stream, Codes)
    ),
    atom_codes(Text, Codes).

'$read_codes'(Most, Stream, Codes) :-
    (   Most > 0, get_code(Stream, Code), Code >= 0
    ->  Codes = [Code|Rest], Fewer is Most - 1, '$read_codes'(Fewer, Stream, Rest)
    ;   Codes = []
    ).

read_string(Stream, Separators, Padding, End, Text) :-
    string_codes(Separators, Ends),
    '$read_field'(Stream, Ends, Codes, End),
    split_string(Codes, '', Padding, [Text]).

'$read_field'(Stream, Ends, Codes, End) :-
    get_code(Stream, Code),
    (   ( Code < 0 ; memberchk(Code, Ends) ) -> Codes = [], End = Code
    ;   Codes = [Code|Rest], '$read_field'(Stream, Ends, Rest, End)
    ).

get_single_char(Code) :-
    (   '$is_terminal'(user_input) -> ( '$single_key'(Key) -> char_code(Key, Code) ; Code = -1 )
    ;   get_code(user_input, Code)
    ).

read_file_to_terms(File, Terms, Options) :-
    setup_call_cleanup(open(File, read, Stream, Options), '$read_terms'(Stream, Terms), close(Stream)).

'$read_terms'(Stream, Terms) :-
    read(Stream, Term),
    ( Term == end_of_file -> Terms = [] ; Terms = [Term|Rest], '$read_terms'(Stream, Rest) ).
