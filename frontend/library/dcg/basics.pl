% library(dcg/basics): nonterminals on lists of codes. The last two arguments of each are the input and what is left.
% Programs often define these names for themselves, so this is a module, and is loaded only when it is asked for.
:- module(dcg_basics, [eos//0, remainder//1, string//1, string_without//2, blank//0, blanks//0, blanks_to_nl//0, eol//0,
                       white//0, whites//0, nonblank//1, nonblanks//1, digit//1, digits//1, integer//1, number//1,
                       float//1, atom//1, alpha_to_lower//1, xdigit//1, xdigits//1, xinteger//1,
                       prolog_var_name//1]).

eos([], []).

remainder(Rest, Rest, []).

string([], Rest, Rest).
string([Code|Codes], [Code|Input], Rest) :- string(Codes, Input, Rest).

string_without(Ends, Codes, Input, Rest) :-
    ( is_list(Ends), Ends = [End|_], atom(End), Input = [Char|_], atom(Char) -> Set = Ends ; string_codes(Ends, Set) ),
    until(Input, Set, Codes, Rest).

until(Input, Ends, Codes, Rest) :-
    (   Codes = [Code|More], Input = [Code|Later], \+ memberchk(Code, Ends) -> until(Later, Ends, More, Rest)
    ;   Codes = [], Rest = Input
    ).

blank([Code|Rest], Rest) :- nonvar(Code), code_type(Code, space).

blanks(Input, Rest) :- ( blank(Input, Later) -> blanks(Later, Rest) ; Rest = Input ).

blanks_to_nl(Input, Rest) :-
    (   Input = [10|Later] -> Rest = Later
    ;   blank(Input, Later) -> blanks_to_nl(Later, Rest)
    ;   eos(Input, Rest)
    ).

eol(Input, Rest) :- ( ( Input = [10|Later] ; Input = [13, 10|Later] ) -> Rest = Later ; eos(Input, Rest) ).

white([Code|Rest], Rest) :- ( Code == 32 -> true ; Code == 9 -> true ; Code == ' ' -> true ; Code == '\t' ).

whites(Input, Rest) :- ( white(Input, Later) -> whites(Later, Rest) ; Rest = Input ).

nonblank(Code, [Code|Rest], Rest) :- code_type(Code, graph).

nonblanks(Codes, Input, Rest) :-
    ( nonblank(Code, Input, Later) -> Codes = [Code|More], nonblanks(More, Later, Rest) ; Codes = [], Rest = Input ).

digit(Code, [Code|Rest], Rest) :- ( atom(Code) -> char_type(Code, digit(_)) ; between(0'0, 0'9, Code) ).

digits(Codes, Input, Rest) :-
    ( Codes = [Code|More], digit(Code, Input, Later) -> digits(More, Later, Rest) ; Codes = [], Rest = Input ).

integer(Integer, Input, Rest) :-
    (   integer(Integer)
    ->  atom(Integer, Input, Rest)
    ;   '$signed_digits'(Codes, Input, Rest), value(Codes, Integer)
    ).

number(Number, Input, Rest) :-
    (   nonvar(Number)
    ->  atom(Number, Input, Rest)
    ;   '$signed_digits'(Whole, Input, A),
        ( A = [0'.|Later], digits([D|Ds], Later, B) -> Fraction = [0'., D|Ds] ; Fraction = [], B = A ),
        (   B = [E|After], memberchk(E, "eE"), '$signed_digits'(Power, After, Left)
        ->  ( Fraction == [] -> Exponent = [0'., 0'0, 0'e|Power] ; Exponent = [0'e|Power] ), Rest = Left
        ;   Exponent = [], Rest = B
        ),
        append([Whole, Fraction, Exponent], Codes),
        value(Codes, Number)
    ).

float(Float, Input, Rest) :-
    (   float(Float) -> atom(Float, Input, Rest)
    ;   number(Number, Input, Rest),
        % SWI-Prolog wants a fraction or an exponent.
        ( '$dialect_has'(standard_errors) -> Float is float(Number) ; float(Number), Float = Number )
    ).

atom(Atomic, Input, Rest) :- nonvar(Atomic), format(codes(Codes), '~w', [Atomic]), append(Codes, Rest, Input).

'$signed_digits'(Codes, Input, Rest) :-
    (   Input = [0'-|Later] -> Codes = [0'-, Digit|Digits]
    ;   Input = [0'+|Later] -> Codes = [Digit|Digits]
    ;   Later = Input, Codes = [Digit|Digits]
    ),
    digits([Digit|Digits], Later, Rest).

% The input may be characters.
value(Text, Number) :-
    (   last(Text, Last), atom(Last)
    ->  maplist(as_code, Text, Codes), number_codes(Number, Codes)
    ;   number_codes(Number, Text)
    ).

as_code(Unit, Code) :- ( atom(Unit) -> char_code(Unit, Code) ; Code = Unit ).

alpha_to_lower(Lower, [Code|Rest], Rest) :-
    (   nonvar(Code)
    ->  code_type(Code, alnum), \+ code_type(Code, digit),
        char_code(Char, Code), downcase_atom(Char, Small), atom_codes(Small, [Lower|_])
    ;   Code = Lower
    ).

xdigit(Weight, [Code|Rest], Rest) :- once(code_type(Code, xdigit(Weight))).

xdigits(Weights, Input, Rest) :-
    (   Weights = [Weight|More], xdigit(Weight, Input, Later) -> xdigits(More, Later, Rest)
    ;   Weights = [], Rest = Input
    ).

xinteger(Integer, Input, Rest) :-
    (   integer(Integer) -> format(codes(Codes), '~16r', [Integer]), append(Codes, Rest, Input)
    ;   ( Input = [0'-|Later] -> Sign = -1 ; Input = [0'+|Later] -> Sign = 1 ; Later = Input, Sign = 1 ),
        xdigits([Weight|Weights], Later, Rest),
        foldl(add_xdigit, Weights, Weight, Value),
        Integer is Sign * Value
    ).

add_xdigit(Weight, Before, Value) :- Value is Before * 16 + Weight.

prolog_var_name(Name, [First|Input], Rest) :-
    ( First == 0'_ -> true ; code_type(First, upper) ),
    name_codes(Codes, Input, Rest),
    atom_codes(Name, [First|Codes]).

name_codes(Codes, Input, Rest) :-
    (   Input = [Code|Later], code_type(Code, csym) -> Codes = [Code|More], name_codes(More, Later, Rest)
    ;   Codes = [], Rest = Input
    ).
