% The less used predicates on text. Where the dialect has no strings, they give atoms.
:- module(more_text, [
    get_string_code/3, sub_atom_icasechk/3, atom_prefix/2, atomics_to_string/2, atomics_to_string/3, string_bytes/3,
    concat/3, string_to_list/2, substring/4
]).
:- autoloaded.

get_string_code(Index, Text, Code) :-
    must_be(integer, Index),
    string_length(Text, Length),
    ( between(1, Length, Index) -> string_code(Index, Text, Code) ; domain_error(range(1, Length), Index) ).

sub_atom_icasechk(Text, Start, Part) :-
    lower_atom(Text, Whole),
    lower_atom(Part, Wanted),
    sub_atom(Whole, Start, _, _, Wanted),
    !.

lower_atom(Text, Lower) :- atom_string(Text, String), downcase_atom(String, Lower).

atom_prefix(Atom, Prefix) :- atom_concat(Prefix, _, Atom), !.

atomics_to_string(Parts, String) :- atomics_to_string(Parts, '', String).

atomics_to_string(Parts, Separator, String) :-
    ( ground(Parts) -> true ; Atom = String ),
    atomic_list_concat(Parts, Separator, Atom),
    atom_string(Atom, String).

concat(Left, Right, Whole) :- atom_concat(Left, Right, Whole).

string_to_list(String, Codes) :- string_codes(String, Codes).

% The first character is at 1.
substring(Text, Start, Length, Part) :- Before is Start - 1, sub_string(Text, Before, Length, _, Part).

string_bytes(String, Bytes, Encoding) :-
    must_be(atom, Encoding),
    ( scheme(Encoding, Scheme) -> true ; domain_error(encoding, Encoding) ),
    (   nonvar(String)
    ->  string_codes(String, Codes),
        ( encoded(Codes, Scheme, Found, []) -> Bytes = Found ; representation_error(encoding) )
    ;   must_be(list(between(0, 255)), Bytes),
        ( decoded(Bytes, Scheme, Codes) -> string_codes(String, Codes) ; syntax_error(incomplete_multibyte_sequence) )
    ).

scheme(utf8, utf8).
scheme(text, utf8).
scheme(ascii, below(128)).
scheme(iso_latin_1, below(256)).
scheme(octet, below(256)).
scheme(utf16be, utf16(be)).
scheme(utf16le, utf16(le)).

encoded([], _) --> [].
encoded([Code|Codes], Scheme) --> encode(Scheme, Code), encoded(Codes, Scheme).

encode(below(Limit), Code) --> { Code < Limit }, [Code].
encode(utf8, Code) -->
    (   { Code < 0x80 } -> [Code]
    ;   { More is (msb(Code) - 1) // 5, First is (0xff80 >> More) /\ 0xff \/ (Code >> (6 * More)) },
        [First], trailing(More, Code)
    ).
encode(utf16(Order), Code) -->
    (   { Code < 0x10000 } -> put_unit(Order, Code)
    ;   { High is 0xd7c0 + (Code >> 10), Low is 0xdc00 + (Code /\ 0x3ff) }, put_unit(Order, High), put_unit(Order, Low)
    ).

trailing(Count, Code) -->
    (   { Count =:= 0 } -> []
    ;   { Left is Count - 1, Byte is 0x80 \/ ((Code >> (6 * Left)) /\ 0x3f) }, [Byte], trailing(Left, Code)
    ).

put_unit(Order, Unit) --> { divmod(Unit, 256, High, Low) }, halves(Order, High, Low).

halves(be, High, Low) --> [High, Low].
halves(le, High, Low) --> [Low, High].

decoded([], _, []).
decoded([Byte|Bytes], Scheme, [Code|Codes]) :- decode(Scheme, Code, [Byte|Bytes], Rest), decoded(Rest, Scheme, Codes).

decode(below(Limit), Code) --> [Code], { Code < Limit }.
decode(utf8, Code) -->
    [First],
    (   { First < 0x80 } -> { Code = First }
    ;   { between(0xc0, 0xf7, First), More is 6 - msb(0xff - First), Bits is First /\ (0x3f >> More) },
        continued(More, Bits, Code)
    ).
decode(utf16(Order), Code) -->
    get_unit(Order, Unit),
    (   { Unit >> 10 =:= 0x36 } -> get_unit(Order, Low), { Code is ((Unit - 0xd7c0) << 10) + (Low /\ 0x3ff) }
    ;   { Code = Unit }
    ).

continued(Count, Bits, Code) -->
    (   { Count =:= 0 } -> { Code = Bits }
    ;   [Byte], { Byte >> 6 =:= 2, Left is Count - 1, More is (Bits << 6) + Byte - 0x80 }, continued(Left, More, Code)
    ).

get_unit(Order, Unit) --> halves(Order, High, Low), { Unit is High * 256 + Low }.
