% The rest of library(readutil): reading into lists with open ends.
:- module(read_tails, [read_line_to_codes/3, read_stream_to_codes/3]).
:- autoloaded.

% The line keeps its newline. At the end of the input the list is closed.
read_line_to_codes(Stream, Codes, Tail) :-
    get_code(Stream, Code),
    (   Code < 0 -> Codes = [], Tail = []
    ;   Code =:= 10 -> Codes = [Code|Tail]
    ;   Codes = [Code|Rest], read_line_to_codes(Stream, Rest, Tail)
    ).

read_stream_to_codes(Stream, Codes, Tail) :- read_stream_to_codes(Stream, Front), append(Front, Tail, Codes).
