% Input and output beyond the standard: whole lines and files, and the Edinburgh predicates.

read_line_to_string(Stream, Line) :-
    read_line_to_codes(Stream, Codes),
    ( is_list(Codes) -> atom_codes(Line, Codes) ; Line = end_of_file ).

read_stream_to_codes(Stream, Codes) :-
    get_code(Stream, Code),
    ( Code < 0 -> Codes = [] ; Codes = [Code|Rest], read_stream_to_codes(Stream, Rest) ).

read_file_to_codes(File, Codes, Options) :-
    setup_call_cleanup(open(File, read, Stream, Options), system:read_stream_to_codes(Stream, Codes), close(Stream)).

read_file_to_terms(File, Terms, Options) :-
    setup_call_cleanup(open(File, read, Stream, Options), '$read_terms'(Stream, Terms), close(Stream)).

'$read_terms'(Stream, Terms) :-
    read(Stream, Term),
    ( Term == end_of_file -> Terms = [] ; Terms = [Term|Rest], '$read_terms'(Stream, Rest) ).

see(Source) :- '$edinburgh_stream'(Source, read, user_input, Stream), set_input(Stream).

tell(Sink) :- '$edinburgh_stream'(Sink, write, user_output, Stream), set_output(Stream).

append(Sink) :- '$edinburgh_stream'(Sink, append, user_output, Stream), set_output(Stream).

seeing(Stream) :- current_input(Stream).

telling(Stream) :- current_output(Stream).

seen :- current_input(Stream), set_input(user_input), '$edinburgh_close'(Stream).

told :- current_output(Stream), set_output(user_output), '$edinburgh_close'(Stream).

:- dynamic('$edinburgh_file'/3).

'$edinburgh_stream'(Name, Mode, Standard, Stream) :-
    (   Name == user -> Stream = Standard
    ;   \+ atom(Name) -> Stream = Name
    ;   stream_property(_, alias(Name)) -> Stream = Name
    ;   '$edinburgh_file'(Name, Standard, Open) -> Stream = Open
    ;   open(Name, Mode, Stream), assertz(system:'$edinburgh_file'(Name, Standard, Stream))
    ).

'$edinburgh_close'(Stream) :- retractall(system:'$edinburgh_file'(_, _, Stream)), close(Stream).

get0(Code) :- get_code(Code).

get(Code) :- get_code(Next), ( Next >= 0, Next =< 32 -> get(Code) ; Code = Next ).

skip(Code) :- get_code(Next), ( ( Next < 0 ; Next =:= Code ) -> true ; skip(Code) ).

put(Character) :- ( atom(Character) -> put_char(Character) ; Code is Character, put_code(Code) ).

display(Term) :- write_term(Term, [ignore_ops(true)]).

ttyflush :- flush_output(user_output).
