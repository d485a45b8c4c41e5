% library(charsio): reading and writing lists of codes, under the names of Quintus Prolog.
:- module(charsio, [atom_to_chars/2, atom_to_chars/3, number_to_chars/2, number_to_chars/3, format_to_chars/3,
                    format_to_chars/4, write_to_chars/2, write_to_chars/3, read_from_chars/2, read_term_from_chars/3,
                    open_chars_stream/2, with_output_to_chars/2, with_output_to_chars/3]).
:- autoloaded.

:- meta_predicate with_output_to_chars(0, -), with_output_to_chars(0, -, ?).

atom_to_chars(Atom, Codes) :- atom_codes(Atom, Codes).

atom_to_chars(Atom, Codes, Tail) :- atom_codes(Atom, Front), append(Front, Tail, Codes).

number_to_chars(Number, Codes) :- number_codes(Number, Codes).

number_to_chars(Number, Codes, Tail) :- number_codes(Number, Front), append(Front, Tail, Codes).

format_to_chars(Format, Arguments, Codes) :- format(codes(Codes), Format, Arguments).

format_to_chars(Format, Arguments, Codes, Tail) :- format(codes(Codes, Tail), Format, Arguments).

write_to_chars(Term, Codes) :- format(codes(Codes), '~w', [Term]).

write_to_chars(Term, Codes, Tail) :- format(codes(Codes, Tail), '~w', [Term]).

read_from_chars(Text, Term) :- read_term_from_chars(Text, Term, []).

read_term_from_chars(Text, Term, Options) :-
    string_codes(Text, Codes), atom_codes(Atom, Codes), read_term_from_atom(Atom, Term, Options).

open_chars_stream(Text, Stream) :- open_string(Text, Stream).

with_output_to_chars(Goal, Codes) :- with_output_to(codes(Codes), Goal).

with_output_to_chars(Goal, Codes, Tail) :- with_output_to(codes(Codes, Tail), Goal).
