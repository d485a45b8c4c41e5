% library(readln): a line of input as a list of words, numbers and signs.
:- module(readln, [readln/1, readln/2, readln/5]).
:- autoloaded.

readln(Tokens) :- readln(Tokens, _).

readln(Tokens, Last) :- readln(Tokens, Last, _, _, uppercase).

% Reads up to one of the codes Stops that unifies with Last, so all of the input if Last is `end_of_file`. Words are
% made of letters and of Extra, and keep their capitals if Case is `uppercase`.
readln(Tokens, Last, Stops, Extra, Case) :-
    ( var(Stops) -> Ends = [10] ; Ends = Stops ),
    ( var(Extra) -> Others = "_0123456789" ; Others = Extra ),
    line(Ends, Codes, Last),
    tokens(Codes, Others, Case, Found),
    Tokens = Found.

line(Ends, Codes, Last) :-
    get_code(Code),
    (   Code < 0 -> Codes = [], Last = end_of_file
    ;   Code =:= 0'\\, peek_code(10) -> get_code(_), Codes = [32|Rest], line(Ends, Rest, Last)
    ;   member(Code, Ends), Last = Code -> Codes = [Code]
    ;   Codes = [Code|Rest], line(Ends, Rest, Last)
    ).

tokens([], _, _, []).
tokens([Code|Codes], Others, Case, Tokens) :-
    (   Code =< 32 -> Rest = Codes, Tokens = More
    ;   numeral([Code|Codes], Numeral, Rest) -> number_codes(Number, Numeral), Tokens = [Number|More]
    ;   word([Code|Codes], Others, [First|Letters], Rest)
    ->  atom_codes(Written, [First|Letters]),
        ( Case == uppercase -> Word = Written ; downcase_atom(Written, Word) ),
        Tokens = [Word|More]
    ;   char_code(Sign, Code), Rest = Codes, Tokens = [Sign|More]
    ),
    tokens(Rest, Others, Case, More).

numeral(Codes, [0'0|Numeral], Rest) :-
    digits(Codes, Numeral, Fraction, After),
    (   After = [0'., Digit|Later], is_digit(Digit) -> Fraction = [0'., Digit|More], digits(Later, More, [], Rest)
    ;   Fraction = [], Rest = After, Numeral = [_|_]
    ).

digits(Codes, Digits, Tail, Rest) :-
    (   Codes = [Code|Later], is_digit(Code) -> Digits = [Code|More], digits(Later, More, Tail, Rest)
    ;   Digits = Tail, Rest = Codes
    ).

is_digit(Code) :- Code >= 0'0, Code =< 0'9.

word(Codes, Others, Letters, Rest) :-
    (   Codes = [Code|Later], ( code_type(Code, alnum), \+ is_digit(Code) -> true ; member(Code, Others) )
    ->  Letters = [Code|More], word(Later, Others, More, Rest)
    ;   Letters = [], Rest = Codes
    ).
