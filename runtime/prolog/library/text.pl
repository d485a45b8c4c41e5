% Predicates that other systems define on strings. They take an atom, a number or a list of codes or characters, and
% give atoms.

'$text_atom'(Text, Atom) :-
    (   Text == [] -> Atom = ''
    ;   atom(Text) -> Atom = Text
    ;   var(Text) -> instantiation_error(Text)
    ;   number(Text) -> number_codes(Text, Codes), atom_codes(Atom, Codes)
    ;   Text = [First|_], integer(First) -> atom_codes(Atom, Text)
    ;   atom_chars(Atom, Text)
    ).

'$text_atom_or_var'(Text, Atom) :- ( var(Text) -> Atom = Text ; '$text_atom'(Text, Atom) ).

string(_) :- fail.

text_to_string(Text, Atom) :- '$text_atom'(Text, Atom).

atom_string(Atom, Text) :- ( var(Atom) -> '$text_atom'(Text, Atom) ; '$same_text'(Atom, Text) ).

string_to_atom(Text, Atom) :- ( var(Text) -> '$text_atom'(Atom, Text) ; '$same_text'(Text, Atom) ).

'$same_text'(Known, Other) :- '$text_atom'(Known, Atom), '$text_atom_or_var'(Other, Atom).

number_string(Number, Text) :-
    (   var(Text) -> '$text_atom'(Number, Text)
    ;   split_string(Text, '', ' \t\n', [Atom]), atom_number(Atom, Number)
    ).

term_string(Term, Text) :- '$text_atom_or_var'(Text, Atom), term_to_atom(Term, Atom).

string_chars(Text, Chars) :-
    ( var(Text) -> '$text_atom'(Chars, Text) ; '$text_atom'(Text, Atom), atom_chars(Atom, Chars) ).

string_codes(Text, Codes) :-
    ( var(Text) -> '$text_atom'(Codes, Text) ; '$text_atom'(Text, Atom), atom_codes(Atom, Codes) ).

string_code(Index, Text, Code) :-
    '$text_atom'(Text, Atom),
    (   var(Index) -> sub_atom(Atom, Before, 1, _, Char), Index is Before + 1
    ;   must_be(integer, Index), Index > 0, Before is Index - 1, sub_atom(Atom, Before, 1, _, Char)
    ),
    char_code(Char, Found),
    Code = Found.

string_length(Text, Length) :- '$text_atom'(Text, Atom), atom_length(Atom, Length).

string_lower(Text, Lower) :- '$text_atom'(Text, Atom), downcase_atom(Atom, Lower).

string_upper(Text, Upper) :- '$text_atom'(Text, Atom), upcase_atom(Atom, Upper).

string_concat(Left, Right, Whole) :-
    '$text_atom_or_var'(Left, L), '$text_atom_or_var'(Right, R), '$text_atom_or_var'(Whole, W), atom_concat(L, R, W).

text_concat(Left, Right, Whole) :- string_concat(Left, Right, Whole).

sub_string(Text, Before, Length, After, Part) :-
    '$text_atom'(Text, Atom), '$text_atom_or_var'(Part, Sub), sub_atom(Atom, Before, Length, After, Sub).

atomic_concat(Left, Right, Atom) :- atomic_list_concat([Left, Right], Atom).

concat_atom(Parts, Atom) :- atomic_list_concat(Parts, Atom).

concat_atom(Parts, Separator, Atom) :- atomic_list_concat(Parts, Separator, Atom).

split_string(Text, Separators, Padding, Fields) :-
    '$split'(Text, Separators, Padding, Found),
    ( var(Fields) -> Fields = Found ; maplist(system:'$same_text', Found, Fields) ).

% The codes up to the first that is among Ends, for string_without//2.
'$field'(Codes, Ends, Field, Rest) :-
    (   Codes = [Code|Later], \+ memberchk(Code, Ends)
    ->  Field = [Code|More], '$field'(Later, Ends, More, Rest)
    ;   Field = [], Rest = Codes
    ).

normalize_space(Sink, Text) :-
    split_string(Text, ' \t\r\n', ' \t\r\n', Words),
    atomic_list_concat(Words, ' ', Atom),
    format(Sink, '~a', [Atom]).
