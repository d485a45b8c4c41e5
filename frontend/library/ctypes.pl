% Classes of character codes, by the names of Quintus Prolog.
:- module(ctypes, [
    is_alnum/1, is_alpha/1, is_ascii/1, is_cntrl/1, is_csym/1, is_csymf/1, is_digit/1, is_digit/3, is_endfile/1,
    is_endline/1, is_graph/1, is_lower/1, is_newline/1, is_newpage/1, is_paren/2, is_period/1, is_print/1, is_punct/1,
    is_quote/1, is_space/1, is_upper/1, is_white/1, to_lower/2, to_upper/2, upper_lower/2
]).
:- autoloaded.

is_alnum(Code) :- code_type(Code, alnum).
is_alpha(Code) :- code_type(Code, alpha).
is_ascii(Code) :- code_type(Code, ascii).
is_cntrl(Code) :- code_type(Code, cntrl).
is_csym(Code) :- code_type(Code, csym).
is_csymf(Code) :- code_type(Code, csymf).
is_digit(Code) :- code_type(Code, digit).
is_endfile(Code) :- code_type(Code, end_of_file).
is_endline(Code) :- code_type(Code, end_of_line).
is_graph(Code) :- code_type(Code, graph).
is_lower(Code) :- code_type(Code, lower).
is_newline(Code) :- code_type(Code, newline).
is_period(Code) :- code_type(Code, period).
is_print(Code) :- code_type(Code, print).
is_punct(Code) :- code_type(Code, punct).
is_quote(Code) :- code_type(Code, quote).
is_space(Code) :- code_type(Code, space).
is_upper(Code) :- code_type(Code, upper).
is_white(Code) :- code_type(Code, white).

is_newpage(12).

is_paren(0'(, 0')).
is_paren(0'[, 0']).
is_paren(0'{, 0'}).

is_digit(Code, Base, Weight) :-
    (   var(Code)
    ->  Last is Base - 1, between(0, Last, Weight), ( Weight < 10 -> Code is 0'0 + Weight ; Code is 0'a + Weight - 10 )
    ;   (   code_type(Code, digit(Found)) -> true
        ;   to_lower(Code, Lower), between(0'a, 0'z, Lower), Found is Lower - 0'a + 10
        ),
        Found < Base,
        Weight = Found
    ).

to_lower(Code, Lower) :- ( var(Code) -> code_type(Code, to_upper(Lower)) ; code_type(Lower, to_lower(Code)) ).

to_upper(Code, Upper) :- ( var(Code) -> code_type(Code, to_lower(Upper)) ; code_type(Upper, to_upper(Code)) ).

upper_lower(Upper, Lower) :- code_type(Upper, upper(Lower)).
