% MD5 (RFC 1321), SHA-1 and SHA-256 (FIPS 180-4), under the names of library(md5), library(sha) and library(crypto).
:- module('$digests', [md5_hash/3, sha_hash/3, crypto_data_hash/3, hash_atom/2, hex_bytes/2]).
:- autoloaded.
:- use_module(library(more_text)).

md5_hash(Text, Hex, Options) :- digest(md5, Text, Options, Bytes), hash_atom(Bytes, Hex).

sha_hash(Text, Bytes, Options) :- chosen(algorithm, Options, sha1, Name), digest(Name, Text, Options, Bytes).

crypto_data_hash(Text, Hex, Options) :-
    ( memberchk(hmac(Key), Options) -> domain_error(hash_option, hmac(Key)) ; true ),
    chosen(algorithm, Options, sha256, Name),
    digest(Name, Text, Options, Bytes),
    hash_atom(Bytes, Hex).

chosen(Name, Options, Default, Value) :-
    must_be(list, Options),
    Option =.. [Name, Value],
    ( ( memberchk(Option, Options) ; memberchk(Name = Value, Options) ) -> ignore(Value = Default) ; Value = Default ).

hash_atom(Bytes, Hex) :- hex_codes(Bytes, Codes), atom_codes(Atom, Codes), Hex = Atom.

hex_codes([], []).
hex_codes([Byte|Bytes], [High, Low|Codes]) :-
    hex_digit(Byte >> 4, High), hex_digit(Byte /\ 15, Low), hex_codes(Bytes, Codes).

hex_digit(Weight, Code) :- ( Weight < 10 -> Code is 0'0 + Weight ; Code is 0'a + Weight - 10 ).

hex_bytes(Hex, Bytes) :-
    (   ground(Hex)
    ->  string_codes(Hex, Codes), ( hex_pairs(Codes, Found) -> Bytes = Found ; domain_error(hex_encoding, Hex) )
    ;   must_be(list(between(0, 255)), Bytes), hash_atom(Bytes, Hex)
    ).

hex_pairs([], []).
hex_pairs([First, Second|Codes], [Byte|Bytes]) :-
    code_type(First, xdigit(High)), code_type(Second, xdigit(Low)), Byte is High << 4 + Low, hex_pairs(Codes, Bytes).

% All three pad the message to blocks of sixteen 32-bit words, and fold the blocks into a few words of state.
digest(Name, Text, Options, Digest) :-
    ( algorithm(Name, Order, Start) -> true ; domain_error(algorithm, Name) ),
    chosen(encoding, Options, utf8, Encoding),
    string_bytes(Text, Bytes, Encoding),
    length(Bytes, Length),
    Missing is (55 - Length) mod 64, length(Zeros, Missing), maplist(=(0), Zeros),
    High is Length >> 29, Low is (Length << 3) /\ 0xffffffff,
    ( Order == little -> Size = [Low, High] ; Size = [High, Low] ),
    append(Bytes, [0x80|Zeros], Padded),
    words(Padded, Order, Words, Size),
    blocks(Words, Name, Start, State),
    foldl(word_bytes(Order), State, Found, []),
    Digest = Found.

algorithm(md5, little, [0x67452301, 0xefcdab89, 0x98badcfe, 0x10325476]).
algorithm(sha1, big, [0x67452301, 0xefcdab89, 0x98badcfe, 0x10325476, 0xc3d2e1f0]).
algorithm(sha256, big, State) :- maplist(root_bits(2), [2, 3, 5, 7, 11, 13, 17, 19], State).

% The first 32 bits of the fraction of a root.
root_bits(Degree, Prime, Bits) :- Bits is floor(float_fractional_part(Prime ** (1.0 / Degree)) * 0x100000000).

words([], _, Rest, Rest).
words([A, B, C, D|Bytes], Order, [Word|Words], Rest) :-
    ( Order == big -> Word is A << 24 + B << 16 + C << 8 + D ; Word is D << 24 + C << 16 + B << 8 + A ),
    words(Bytes, Order, Words, Rest).

word_bytes(Order, Word, Bytes, Rest) :-
    A is Word >> 24, B is (Word >> 16) /\ 255, C is (Word >> 8) /\ 255, D is Word /\ 255,
    ( Order == big -> Bytes = [A, B, C, D|Rest] ; Bytes = [D, C, B, A|Rest] ).

blocks(Words, Name, State, Final) :-
    (   Words == [] -> Final = State
    ;   length(Block, 16), append(Block, Rest, Words),
        mixed(Name, Block, State, Mixed), maplist(word_sum, State, Mixed, Next), blocks(Rest, Name, Next, Final)
    ).

word_sum(X, Y, Sum) :- Sum is (X + Y) /\ 0xffffffff.

rotated_left(Word, Count, Rotated) :- Rotated is ((Word /\ (0xffffffff >> Count)) << Count) \/ (Word >> (32 - Count)).

mixed(md5, Block, [A, B, C, D], State) :- Words =.. [block|Block], md5(0, Words, A, B, C, D, State).
mixed(sha1, Block, State, Mixed) :- schedule(Block, sha1, 64, Words), foldl(sha1, Words, 0-State, _-Mixed).
mixed(sha256, Block, State, Mixed) :-
    schedule(Block, sha256, 48, Words),
    foldl(sha256, Words,
          [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47, 53, 59, 61, 67, 71, 73, 79, 83, 89, 97, 101, 103,
           107, 109, 113, 127, 131, 137, 139, 149, 151, 157, 163, 167, 173, 179, 181, 191, 193, 197, 199, 211, 223, 227,
           229, 233, 239, 241, 251, 257, 263, 269, 271, 277, 281, 283, 293, 307, 311],
          State, Mixed).

md5(Step, Words, A, B, C, D, State) :-
    (   Step =:= 64 -> State = [A, B, C, D]
    ;   (   Step < 16 -> Mix is (B /\ C) \/ (\B /\ D), Index = Step, Shifts = s(7, 12, 17, 22)
        ;   Step < 32 -> Mix is (D /\ B) \/ (\D /\ C), Index is 5 * Step + 1, Shifts = s(5, 9, 14, 20)
        ;   Step < 48 -> Mix is xor(B, xor(C, D)), Index is 3 * Step + 5, Shifts = s(4, 11, 16, 23)
        ;   Mix is xor(C, B \/ \D), Index is 7 * Step, Shifts = s(6, 10, 15, 21)
        ),
        Place is Index /\ 15 + 1, arg(Place, Words, Word),
        Turn is Step /\ 3 + 1, arg(Turn, Shifts, Shift),
        Next is Step + 1,
        Sum is (A + Mix + Word + floor(abs(sin(Next)) * 0x100000000)) /\ 0xffffffff,
        rotated_left(Sum, Shift, Rotated), word_sum(B, Rotated, New),
        md5(Next, Words, D, New, B, C, State)
    ).

% The block, and then Count more words, each made of the sixteen before it.
schedule(Block, Name, Count, Words) :- length(More, Count), append(Block, More, Words), extend(More, Name, Words).

extend([], _, _).
extend([Word|More], Name, Window) :- next_word(Name, Window, Word), Window = [_|Later], extend(More, Name, Later).

next_word(sha1, [A, _, B, _, _, _, _, _, C, _, _, _, _, D|_], Word) :-
    Mix is xor(xor(A, B), xor(C, D)), rotated_left(Mix, 1, Word).
next_word(sha256, [A, B, _, _, _, _, _, _, _, C, _, _, _, _, D|_], Word) :-
    two_turns(B, 7, 18, Early), two_turns(D, 17, 19, Late),
    Word is (A + xor(Early, B >> 3) + C + xor(Late, D >> 10)) /\ 0xffffffff.

rotated_right(Word, Count, Rotated) :- Left is 32 - Count, rotated_left(Word, Left, Rotated).

two_turns(Word, First, Second, Mix) :- rotated_right(Word, First, X), rotated_right(Word, Second, Y), Mix is xor(X, Y).

three_turns(Word, First, Second, Third, Mix) :-
    two_turns(Word, First, Second, X), rotated_right(Word, Third, Y), Mix is xor(X, Y).

sha1(Word, Step-[A, B, C, D, E], Next-[New, A, Turned, C, D]) :-
    (   Step < 20 -> Mix is (B /\ C) \/ (\B /\ D) + 0x5a827999
    ;   Step < 40 -> Mix is xor(B, xor(C, D)) + 0x6ed9eba1
    ;   Step < 60 -> Mix is (B /\ C) \/ (B /\ D) \/ (C /\ D) + 0x8f1bbcdc
    ;   Mix is xor(B, xor(C, D)) + 0xca62c1d6
    ),
    rotated_left(A, 5, Rotated), rotated_left(B, 30, Turned),
    New is (Rotated + Mix + E + Word) /\ 0xffffffff,
    Next is Step + 1.

sha256(Word, Prime, [A, B, C, D, E, F, G, H], [First, A, B, C, Fifth, E, F, G]) :-
    root_bits(3, Prime, Constant), three_turns(E, 6, 11, 25, OfE), three_turns(A, 2, 13, 22, OfA),
    Sum is H + OfE + xor(E /\ F, \E /\ G) + Constant + Word,
    word_sum(D, Sum, Fifth),
    First is (Sum + OfA + ((A /\ B) \/ (A /\ C) \/ (B /\ C))) /\ 0xffffffff.
