% Percent-encoding (RFC 3986) and random UUIDs (RFC 4122), under the names of library(uri), library(url), library(uuid).
:- module('$web_text', [uri_encoded/3, www_form_encode/2, uuid/1]).
:- autoloaded.
:- use_module(library(utf8)).

uri_encoded(Part, Plain, Encoded) :-
    must_be(atom, Part),
    ( kept(Part, Kept) -> true ; domain_error(uri_component, Part) ),
    ( Part == query_value -> Plus = 32 ; Plus = 0'+ ),
    ( nonvar(Plain) -> encode(Plain, Kept, '%~|~`0t~16R~2+', Encoded) ; decode(Encoded, Plus, Plain) ).

www_form_encode(Plain, Encoded) :-
    ( nonvar(Plain) -> encode(Plain, "", '%~|~`0t~16r~2+', Encoded) ; decode(Encoded, 32, Plain) ).

% What needs no escape in each part, beside letters, digits and `-._~`.
kept(query_value, "!$'()*,/?@").
kept(fragment, "!$&'()*+,/:;=?@").
kept(path, "!$&'()*+,/;=@").
kept(segment, "!$&'()*+,;=@").

encode(Plain, Kept, Escape, Encoded) :-
    string_codes(Plain, Codes),
    utf8_codes(Codes, Bytes, []),
    with_output_to(atom(Encoded), maplist(put_encoded(Kept, Escape), Bytes)).

put_encoded(Kept, Escape, Byte) :-
    (   Byte < 128, ( code_type(Byte, csym) ; memberchk(Byte, "-.~") ; memberchk(Byte, Kept) ) -> put_code(Byte)
    ;   format(Escape, [Byte])
    ).

decode(Encoded, Plus, Plain) :- string_codes(Encoded, Codes), decoded(Codes, Plus, Found), atom_codes(Plain, Found).

% A run of escapes is UTF-8 if it can be, and otherwise Latin-1.
decoded([], _, []).
decoded([Code|Codes], Plus, Plain) :-
    (   escapes([Code|Codes], Bytes, Rest), Bytes \== []
    ->  ( utf8_codes(Run, Bytes, []) -> true ; Run = Bytes ), append(Run, More, Plain)
    ;   Rest = Codes, ( Code =:= 0'+ -> Plain = [Plus|More] ; Plain = [Code|More] )
    ),
    decoded(Rest, Plus, More).

escapes(Codes, Bytes, Rest) :-
    (   Codes = [0'%, First, Second|Later], code_type(First, xdigit(High)), code_type(Second, xdigit(Low))
    ->  Byte is High << 4 + Low, Bytes = [Byte|More], escapes(Later, More, Rest)
    ;   Bytes = [], Rest = Codes
    ).

uuid(Identifier) :-
    maplist(random_bits, [32, 16, 12, 14, 48], [A, B, C, Low, E]),
    D is 0x8000 + Low,
    format(atom(Identifier), '~`0t~16r~8+-~|~`0t~16r~4+-4~|~`0t~16r~3+-~16r-~|~`0t~16r~12+', [A, B, C, D, E]).

random_bits(Count, Bits) :- Bits is random(1 << Count).
