% Reads a regular expression into a tree. `(a|\d)+$` becomes
%
%     [repeat(1, inf, greedy, group(1, or([code(0'a)], [set([0'0-0'9])]))), last_line_end]
%
% Groups has the name of each group that captures, or its number, last first.

parsed(Codes, Given, Tree, Keys) :-
    (   Codes = [0'(, 0'?|More], append(Letters, [0')|Body], More), maplist(mode_letter, Letters, Modes)
    ->  append(Modes, Given, Flags)
    ;   Body = Codes, Flags = Given
    ),
    alternatives(Flags, Tree, [], Groups, Body, Rest),
    ( Rest == [] -> reverse(Groups, Keys) ; syntax_error('unmatched closing parenthesis') ).

mode_letter(0'i, caseless).
mode_letter(0'm, multiline).
mode_letter(0's, dotall).
mode_letter(0'x, extended).

alternatives(Flags, Tree, Groups0, Groups) -->
    sequence(Flags, First, Groups0, Groups1),
    (   "|" -> alternatives(Flags, Others, Groups1, Groups), { Tree = or(First, Others) }
    ;   { Tree = First, Groups = Groups1 }
    ).

sequence(Flags, Items, Groups0, Groups) -->
    layout(Flags),
    (   [Code], { Code \== 0'|, Code \== 0') }
    ->  item(Code, Flags, Item, Groups0, Groups1), layout(Flags), repeated(Item, Repeated),
        { Items = [Repeated|More] }, sequence(Flags, More, Groups1, Groups)
    ;   { Items = [], Groups = Groups0 }
    ).

layout(Flags) --> { memberchk(extended, Flags) }, ( [Code], { Code =< 32 } ; "#", up_to(10, _) ), !, layout(Flags).
layout(_) --> [].

up_to(Stop, Codes) --> ( [Code] -> ( { Code == Stop } -> { Codes = [] } ; { Codes = [Code|More] }, up_to(Stop, More) )
                       ; { Codes = [] } ).

repeated(Item, Tree) -->
    (   bounds(Min, Max)
    ->  (   "?" -> { Tree = repeat(Min, Max, lazy, Item) }
        ;   "+" -> { Tree = atomic(repeat(Min, Max, greedy, Item)) }
        ;   { Tree = repeat(Min, Max, greedy, Item) }
        )
    ;   { Tree = Item }
    ).

bounds(0, inf) --> "*".
bounds(1, inf) --> "+".
bounds(0, 1) --> "?".
bounds(Min, Max) --> "{", natural(Min), ( "," -> ( natural(Max) -> [] ; { Max = inf } ) ; { Max = Min } ), "}".

natural(Number) --> span([0'0-0'9], [Digit|Digits]), { number_codes(Number, [Digit|Digits]) }.

% As many codes as lie in the ranges.
span(Ranges, Codes) -->
    ( [Code], { within(Ranges, Code) } -> span(Ranges, More), { Codes = [Code|More] } ; { Codes = [] } ).

item(0'(, Flags, Tree, Groups0, Groups) --> !,
    opening(Inner, Tree, Groups0, Groups1), alternatives(Flags, Inner, Groups1, Groups),
    ( ")" -> [] ; { syntax_error('missing closing parenthesis') } ).
item(Code, Flags, Tree, Groups, Groups) -->
    single(Code, Flags, Plain), { memberchk(caseless, Flags) -> caseless(Plain, Tree) ; Tree = Plain }.

opening(Inner, Inner, Groups, Groups) --> "?:", !.
opening(Inner, atomic(Inner), Groups, Groups) --> "?>", !.
opening(Inner, ahead(Inner), Groups, Groups) --> "?=", !.
opening(Inner, not(ahead(Inner)), Groups, Groups) --> "?!", !.
opening(Inner, behind(Inner), Groups, Groups) --> "?<=", !.
opening(Inner, not(behind(Inner)), Groups, Groups) --> "?<!", !.
opening(Inner, group(Number, Inner), Groups, [Key|Groups]) -->
    { length([_|Groups], Number) },
    (   ( "?<" ; "?P<" ) -> up_to(0'>, Name), { atom_codes(Key, Name) }
    ;   "?", [Code] -> { unsupported([0'(, 0'?, Code]) }
    ;   { Key = Number }
    ).

single(0'., Flags, Tree) --> !, { memberchk(dotall, Flags) -> Tree = except(set([])) ; Tree = except(code(10)) }.
single(0'^, Flags, Tree) --> !, { memberchk(multiline, Flags) -> Tree = line_start ; Tree = start }.
single(0'$, Flags, Tree) --> !, { memberchk(multiline, Flags) -> Tree = line_end ; Tree = last_line_end }.
single(0'[, _, Tree) --> !,
    ( "^" -> { Tree = except(set(Ranges)) } ; { Tree = set(Ranges) } ),
    members(Ranges).
single(0'\\, _, Tree) --> !,
    (   [Letter], { assertion_letter(Letter, Tree) } -> []
    ;   [Digit], { Digit >= 0'1, Digit =< 0'9 } -> { Number is Digit - 0'0, Tree = again(Number, exact) }
    ;   escape(Tree)
    ).
single(Code, _, code(Code)) -->
    { memberchk(Code, "*+?") -> syntax_error('quantifier does not follow a repeatable item') ; true }.

assertion_letter(0'A, start).
assertion_letter(0'z, end).
assertion_letter(0'Z, last_line_end).
assertion_letter(0'b, boundary).
assertion_letter(0'B, not(boundary)).

escape(Tree) -->
    (   "x{" -> up_to(0'}, Digits), { number_codes(Code, [0'0, 0'x|Digits]), Tree = code(Code) }
    ;   "x", [High, Low] -> { number_codes(Code, [0'0, 0'x, High, Low]), Tree = code(Code) }
    ;   [Letter] -> { escaped(Letter, Tree) }
    ;   { syntax_error('\\ at end of pattern') }
    ).

escaped(Letter, Tree) :-
    (   memberchk(Letter-Code, [0'n-10, 0't-9, 0'r-13, 0'f-12, 0'e-27, 0'a-7, 0'b-8]) -> Tree = code(Code)
    ;   class_letter(Letter, _, Name) -> class(Name, Ranges), Tree = set(Ranges)
    ;   class_letter(_, Letter, Name) -> class(Name, Ranges), gaps(Ranges, 0, Gaps), Tree = set(Gaps)
    ;   class(alnum, Ranges), within(Ranges, Letter) -> unsupported([0'\\, Letter])
    ;   Tree = code(Letter)
    ).

class_letter(0'd, 0'D, digit).
class_letter(0'w, 0'W, word).
class_letter(0's, 0'S, space).
class_letter(0'h, 0'H, blank).

class(digit, [0'0-0'9]).
class(word, [0'0-0'9, 0'A-0'Z, 0'_-0'_, 0'a-0'z]).
class(space, [9-13, 32-32]).
class(blank, [9-9, 32-32]).
class(alpha, [0'A-0'Z, 0'a-0'z]).
class(alnum, [0'0-0'9, 0'A-0'Z, 0'a-0'z]).
class(upper, [0'A-0'Z]).
class(lower, [0'a-0'z]).
class(xdigit, [0'0-0'9, 0'A-0'F, 0'a-0'f]).
class(punct, [33-47, 58-64, 91-96, 123-126]).

gaps([], From, [From-0x10ffff]).
gaps([Low-High|Ranges], From, [From-To|Gaps]) :- To is Low - 1, Next is High + 1, gaps(Ranges, Next, Gaps).

% What stands between brackets. A closing one that comes first is a member.
members(Ranges) -->
    element(First),
    (   { First = code(Low) }, "-", \+ "]", element(code(High)) -> { Own = [Low-High] }
    ;   { First = code(Code) } -> { Own = [Code-Code] }
    ;   { First = set(Own) }
    ),
    ( "]" -> { Ranges = Own } ; members(More), { append(Own, More, Ranges) } ).

element(Tree) -->
    (   "[:", up_to(0':, Codes), "]"
    ->  { atom_codes(Name, Codes), ( class(Name, Ranges) -> Tree = set(Ranges) ; unsupported(Codes) ) }
    ;   "\\" -> escape(Tree)
    ;   [Code] -> { Tree = code(Code) }
    ;   { syntax_error('missing terminating ] for character class') }
    ).

caseless(except(Tree), except(Either)) :- !, caseless(Tree, Either).
caseless(again(Number, _), again(Number, caseless)) :- !.
caseless(Tree, Either) :- ( ( Tree = code(_) ; Tree = set(_) ) -> Either = either_case(Tree) ; Either = Tree ).

unsupported(Codes) :- atom_codes(Written, Codes), domain_error(supported_regex_syntax, Written).
