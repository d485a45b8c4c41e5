% library(codesio): reading and writing lists of codes.
:- module(codesio, [format_to_codes/3, format_to_codes/4, write_to_codes/2, write_to_codes/3, write_term_to_codes/3,
                    read_from_codes/2, read_term_from_codes/3, open_codes_stream/2, with_output_to_codes/2,
                    with_output_to_codes/3]).
:- autoloaded.
:- use_module(library(charsio)).

:- meta_predicate with_output_to_codes(0, -), with_output_to_codes(0, -, ?).

format_to_codes(Format, Arguments, Codes) :- format_to_chars(Format, Arguments, Codes).

format_to_codes(Format, Arguments, Codes, Tail) :- format_to_chars(Format, Arguments, Codes, Tail).

write_to_codes(Term, Codes) :- write_to_chars(Term, Codes).

write_to_codes(Term, Codes, Tail) :- write_to_chars(Term, Codes, Tail).

write_term_to_codes(Term, Codes, Options) :- with_output_to(codes(Codes), write_term(Term, Options)).

read_from_codes(Codes, Term) :- read_from_chars(Codes, Term).

read_term_from_codes(Codes, Term, Options) :- read_term_from_chars(Codes, Term, Options).

open_codes_stream(Codes, Stream) :- open_chars_stream(Codes, Stream).

with_output_to_codes(Goal, Codes) :- with_output_to_chars(Goal, Codes).

with_output_to_codes(Goal, Codes, Tail) :- with_output_to_chars(Goal, Codes, Tail).
