% Predicates on text that rest on the built-in ones.

string_code(Index, Text, Code) :-
    ( var(Index) -> '$each_string_code'(Index, Text, Code) ; '$string_code'(Index, Text, Code) ).

text_concat(Left, Right, Whole) :-
    (   '$dialect_has'(strings), \+ string(Left), \+ string(Right), \+ string(Whole)
    ->  atom_concat(Left, Right, Whole)
    ;   string_concat(Left, Right, Whole)
    ).

atomic_concat(Left, Right, Atom) :- atomic_list_concat([Left, Right], Atom).

concat_atom(Parts, Atom) :- atomic_list_concat(Parts, Atom).

concat_atom(Parts, Separator, Atom) :- atomic_list_concat(Parts, Separator, Atom).

% The codes up to the first that is among Ends, for string_without//2.
'$field'(Codes, Ends, Field, Rest) :-
    (   Codes = [Code|Later], \+ memberchk(Code, Ends)
    ->  Field = [Code|More], '$field'(Later, Ends, More, Rest)
    ;   Field = [], Rest = Codes
    ).

normalize_space(Sink, Text) :-
    atom_string(Text, String),
    split_string(String, ' \t\r\n\v\f', ' \t\r\n\v\f', Words),
    atomic_list_concat(Words, ' ', Atom),
    format(Sink, '~a', [Atom]).

'$text_atom'(Text, Atom) :- atom_string(Found, Text), Atom = Found.
