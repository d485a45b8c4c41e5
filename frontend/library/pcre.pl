% library(pcre): regular expressions, by backtracking. The predicates that give dicts are left out.
:- module(pcre, [re_compile/3, re_match/2, re_match/3, re_split/3, re_split/4, re_replace/4, re_replace/5]).
:- autoloaded.
:- include(library(pcre/syntax)).

% A regular expression is '$regex'(Tree, Keys, Flags), where Keys name the groups. The last one read is kept, since a
% loop asks for the same one each time.
:- dynamic last_read/3.

re_compile(Pattern, Regex, Options) :- regex(Pattern, Options, Regex).

regex(Pattern, Options, '$regex'(Tree, Keys, Flags)) :-
    must_be(nonvar, Pattern), must_be(list, Options), foldl(option_flag, Options, Flags, Own),
    (   Pattern = '$regex'(Tree, Keys, Own) -> true
    ;   (   Pattern = Text/Letters -> atom_codes(Letters, Codes), maplist(letter_flag, Codes, Own)
        ;   Text = Pattern, Own = []
        ),
        text_to_string(Text, String), tree(String, Flags, Tree-Keys)
    ).

% For the predicates that give text, the letter `s` asks for strings, and does not let a dot match a line break.
giving_text(Pattern, Options, Regex) :-
    (   nonvar(Pattern), Pattern = Text/Letters
    ->  atom_chars(Letters, All), delete(All, s, Others), atom_chars(Rest, Others), regex(Text/Rest, Options, Regex)
    ;   regex(Pattern, Options, Regex)
    ).

tree(String, Flags, Found) :-
    (   last_read(String, Flags, Found) -> true
    ;   string_codes(String, Codes), parsed(Codes, Flags, Tree, Keys), Found = Tree-Keys,
        retractall(last_read(_, _, _)), assertz(last_read(String, Flags, Found))
    ).

letter_flag(Letter, Flag) :-
    (   mode_letter(Letter, Flag) -> true
    ;   memberchk(Letter-Flag, [0'g-global, 0'a-type(atom), 0'n-type(number), 0'r-type(string), 0't-type(string)])
    ->  true
    ;   char_code(Char, Letter), existence_error(re_flag, Char)
    ).

option_flag(Option, Flags, Rest) :-
    (   Option = capture_type(Type), memberchk(Type, [atom, string]) -> Flags = [type(Type)|Rest]
    ;   ( Option =.. [Name, Value] ; Option = (Name = Value) ), ( mode_letter(_, Name) ; Name == anchored )
    ->  must_be(boolean, Value), ( Value == true -> Flags = [Name|Rest] ; Flags = Rest )
    ;   Option = optimise(_) -> Flags = Rest
    ;   domain_error(supported_regex_option, Option)
    ).

% A subject has a code for each argument, and -1 after the last.
subject(Text, String, Subject) :-
    text_to_string(Text, String), string_codes(String, Codes), append(Codes, [-1], All), Subject =.. [codes|All].

re_match(Pattern, Text) :- re_match(Pattern, Text, []).

re_match(Pattern, Text, Options) :-
    regex(Pattern, Options, Regex), subject(Text, _, Subject), search(Regex, Subject, 0, _, _, _).

re_split(Pattern, Text, Parts) :- re_split(Pattern, Text, Parts, []).

re_split(Pattern, Text, Parts, Options) :-
    giving_text(Pattern, Options, Regex), subject(Text, String, Subject),
    split(Regex, String, Subject, 0, Strings), Regex = '$regex'(_, _, Flags), maplist(typed(Flags), Strings, Parts).

split(Regex, String, Subject, From, [Before|Parts]) :-
    (   search(Regex, Subject, From, Start, End, _)
    ->  advances(From, End), slice(String, From, Start, Before), slice(String, Start, End, Match),
        Parts = [Match|More], split(Regex, String, Subject, End, More)
    ;   sub_string(String, From, _, 0, Before), Parts = []
    ).

advances(From, End) :- ( End > From -> true ; throw(error(representation_error('regex-offset'), _)) ).

slice(String, Start, End, Part) :- Length is End - Start, sub_string(String, Start, Length, _, Part).

typed(Flags, String, Value) :-
    (   memberchk(type(Type), Flags), Type \== string
    ->  ( Type == number -> string_codes(String, Codes), name(Value, Codes) ; atom_string(Value, String) )
    ;   Value = String
    ).

re_replace(Pattern, With, Text, New) :- re_replace(Pattern, With, Text, New, []).

re_replace(Pattern, With, Text, New, Options) :-
    giving_text(Pattern, Options, Regex), Regex = '$regex'(_, Keys, Flags), subject(Text, String, Subject),
    text_to_string(With, Written), string_codes(Written, Codes), template(Keys, Template, Codes, []),
    replaced(Regex, Template, String, Subject, 0, Parts), atomic_list_concat(Parts, Atom), atom_string(Atom, Whole),
    typed(Flags, Whole, New).

% Characters, and the numbers of the groups that `$1`, `${name}` and `\1` stand for.
template(Keys, [Item|Items]) -->
    (   ( "$" ; "\\" ), ( "{" -> key(Key), "}" ; key(Key) )
    ->  { nth0(Item, [0|Keys], Key) -> true ; existence_error(key, Key) }
    ;   ( "$$" -> { Code = 0'$ } ; "\\\\" -> { Code = 0'\\ } ; [Code] ) -> { char_code(Item, Code) }
    ),
    !, template(Keys, Items).
template(_, []) --> [].

key(Key) --> ( natural(Key) -> [] ; { class(word, Ranges) }, span(Ranges, [C|Cs]), { atom_codes(Key, [C|Cs]) } ).

replaced(Regex, Template, String, Subject, From, [Before|Parts]) :-
    (   search(Regex, Subject, From, Start, End, Groups)
    ->  slice(String, From, Start, Before), foldl(filled(String, [0-Start-End|Groups]), Template, Parts, More),
        (   Regex = '$regex'(_, _, Flags), memberchk(global, Flags)
        ->  advances(From, End), replaced(Regex, Template, String, Subject, End, More)
        ;   sub_string(String, End, _, 0, After), More = [After]
        )
    ;   sub_string(String, From, _, 0, Before), Parts = []
    ).

filled(String, Groups, Item, [Part|Parts], Parts) :-
    ( atom(Item) -> Part = Item ; memberchk(Item-Start-End, Groups) -> slice(String, Start, End, Part) ; Part = '' ).

% The first match at or after From. Groups has Number-Start-End for each capture, last first.
search('$regex'(Tree, _, Flags), Subject, From, Start, End, Groups) :-
    ( memberchk(anchored, Flags) -> Last = From ; functor(Subject, _, Size), Last is Size - 1 ),
    between(From, Last, Start), match(Tree, Subject, Start, End, [], Groups), !.

match([], _, At, At, Groups, Groups) :- !.
match([Tree|Trees], Subject, At, End, Groups0, Groups) :- !,
    match(Tree, Subject, At, Next, Groups0, Groups1), match(Trees, Subject, Next, End, Groups1, Groups).
match(or(First, Second), Subject, At, End, Groups0, Groups) :- !,
    ( match(First, Subject, At, End, Groups0, Groups) ; match(Second, Subject, At, End, Groups0, Groups) ).
match(group(Number, Tree), Subject, At, End, Groups0, [Number-At-End|Groups]) :- !,
    match(Tree, Subject, At, End, Groups0, Groups).
match(repeat(Min, Max, Greed, Tree), Subject, At, End, Groups0, Groups) :- !,
    repeat(0, Min, Max, Greed, Tree, Subject, At, End, Groups0, Groups).
match(atomic(Tree), Subject, At, End, Groups0, Groups) :- !, match(Tree, Subject, At, End, Groups0, Groups), !.
match(not(Tree), Subject, At, At, Groups, Groups) :- !, \+ match(Tree, Subject, At, _, Groups, _).
match(ahead(Tree), Subject, At, At, Groups0, Groups) :- !, match(Tree, Subject, At, _, Groups0, Groups), !.
match(behind(Tree), Subject, At, At, Groups0, Groups) :- !,
    between(0, At, Length), Start is At - Length, match(Tree, Subject, Start, End, Groups0, Groups), End =:= At, !.
match(again(Number, Case), Subject, At, End, Groups, Groups) :- !,
    memberchk(Number-From-To, Groups), First is From + 1,
    findall(Tree, ( between(First, To, Place), arg(Place, Subject, Code), same(Case, Code, Tree) ), Trees),
    match(Trees, Subject, At, End, [], _).
match(Tree, Subject, At, End, Groups, Groups) :-
    Next is At + 1, arg(Next, Subject, Code),
    (   atom(Tree) -> ( At =:= 0 -> Before = -1 ; arg(At, Subject, Before) ), holds(Tree, Before, Code, Subject, Next),
        End = At
    ;   Code >= 0, accepts(Tree, Code), End = Next
    ).

same(exact, Code, code(Code)).
same(caseless, Code, either_case(code(Code))).

repeat(Count, Min, Max, Greed, Tree, Subject, At, End, Groups0, Groups) :-
    ( Count < Min -> Step = more ; Count == Max -> Step = stop ; step(Greed, Step) ),
    (   Step == stop -> End = At, Groups = Groups0
    ;   match(Tree, Subject, At, Next, Groups0, Groups1),
        (   Next =:= At, Count >= Min -> End = At, Groups = Groups1
        ;   More is Count + 1, repeat(More, Min, Max, Greed, Tree, Subject, Next, End, Groups1, Groups)
        )
    ).

step(greedy, Step) :- ( Step = more ; Step = stop ).
step(lazy, Step) :- ( Step = stop ; Step = more ).

% Whether an assertion holds between two codes, of which the second is the argument Next.
holds(start, -1, _, _, _).
holds(end, _, -1, _, _).
holds(line_start, Before, Code, _, _) :- ( Before < 0 -> true ; Before =:= 10, Code >= 0 ).
holds(line_end, _, Code, _, _) :- ( Code < 0 -> true ; Code =:= 10 ).
holds(last_line_end, _, Code, Subject, Next) :-
    ( Code < 0 -> true ; Code =:= 10, After is Next + 1, arg(After, Subject, -1) ).
holds(boundary, Before, Code, _, _) :-
    class(word, Word), ( within(Word, Before) -> \+ within(Word, Code) ; within(Word, Code) ).

accepts(code(Code), Code).
accepts(set(Ranges), Code) :- within(Ranges, Code).
accepts(except(Tree), Code) :- \+ accepts(Tree, Code).
accepts(either_case(Tree), Code) :-
    char_code(Char, Code), ( Other = Char ; upcase_atom(Char, Other) ; downcase_atom(Char, Other) ),
    atom_codes(Other, [Own]), accepts(Tree, Own), !.

within([Low-High|Ranges], Code) :- ( Code >= Low, Code =< High -> true ; within(Ranges, Code) ).
