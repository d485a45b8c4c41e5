% library(base64): bytes as text, as RFC 4648 has it. The plain side is text whose characters are bytes.
:- module(base64, [base64/2, base64url/2]).
:- autoloaded.

base64(Plain, Encoded) :- convert('+/', Plain, Encoded).

base64url(Plain, Encoded) :- convert('-_', Plain, Encoded).

convert(Last, Plain, Encoded) :-
    atom_concat('ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789', Last, Alphabet),
    (   nonvar(Plain)
    ->  string_codes(Plain, Bytes), maplist(must_be_byte, Bytes), regroup(Bytes, 8, 6, 0, 0, Digits),
        maplist(letter(Alphabet), Digits, Letters), length(Digits, Count), Missing is -Count mod 4,
        length(Pads, Missing), maplist(=(0'=), Pads), append(Letters, Pads, Codes), atom_codes(Encoded, Codes)
    ;   split_string(Encoded, '', =, [Text]), string_codes(Text, Letters),
        ( maplist(digit(Alphabet), Letters, Digits) -> true ; syntax_error(base64_char) ),
        regroup(Digits, 6, 8, 0, 0, Bytes), atom_codes(Plain, Bytes)
    ).

must_be_byte(Code) :- ( Code < 256 -> true ; representation_error(encoding) ).

letter(Alphabet, Digit, Code) :- Place is Digit + 1, string_code(Place, Alphabet, Code).

digit(Alphabet, Code, Digit) :- char_code(Char, Code), sub_atom(Alphabet, Digit, 1, _, Char), !.

% Groups of From bits become groups of To. Bits that are left over fill a last digit, but make no byte.
regroup(Groups, From, To, Held, Count, New) :-
    (   Count >= To
    ->  Left is Count - To, Group is Held >> Left, Low is Held - (Group << Left), New = [Group|More],
        regroup(Groups, From, To, Low, Left, More)
    ;   Groups = [Group|Rest]
    ->  Wider is Held << From \/ Group, Sum is Count + From, regroup(Rest, From, To, Wider, Sum, New)
    ;   Count > 0, To < From -> Group is Held << (To - Count), New = [Group]
    ;   New = []
    ).
