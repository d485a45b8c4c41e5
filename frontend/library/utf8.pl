% library(utf8): characters as their bytes in UTF-8, in either direction.
:- module(utf8, [utf8_codes//1]).
:- autoloaded.

utf8_codes(Codes, Bytes, Rest) :-
    ( nonvar(Codes) -> foldl(encoded, Codes, Bytes, Rest) ; decoded(Bytes, Codes, Rest) ).

encoded(Code, [First|Bytes], Rest) :-
    (   Code < 0x80 -> First = Code, Bytes = Rest
    ;   ( Code < 0x800 -> More = 1 ; Code < 0x10000 -> More = 2 ; More = 3 ),
        First is (0xff80 >> More) /\ 0xff \/ (Code >> (6 * More)), following(More, Code, Bytes, Rest)
    ).

following(More, Code, Bytes, Rest) :-
    (   More =:= 0 -> Bytes = Rest
    ;   Fewer is More - 1, Byte is 0x80 \/ ((Code >> (6 * Fewer)) /\ 0x3f), Bytes = [Byte|Later],
        following(Fewer, Code, Later, Rest)
    ).

decoded(Bytes, Codes, Rest) :-
    (   Bytes = [First|After], character(First, After, Code, Later) -> Codes = [Code|More], decoded(Later, More, Rest)
    ;   Codes = [], Rest = Bytes
    ).

character(First, Bytes, Code, Rest) :-
    (   First < 0x80 -> Code = First, Rest = Bytes
    ;   First >= 0xc0, First < 0xf8, More is 6 - msb(First xor 0xff), High is First /\ (0x3f >> More),
        length(Others, More), append(Others, Rest, Bytes), foldl(six_bits, Others, High, Code)
    ).

six_bits(Byte, Before, Code) :- Byte >> 6 =:= 2, Code is Before << 6 \/ (Byte /\ 0x3f).
