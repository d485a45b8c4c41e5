% library(json): JSON as terms. An object is json([Name=Value, ...]), and the constants are @(true) and its like.
:- module(json, [json_read/2, json_read/3, json_write/2, json_write/3, atom_json_term/3, is_json_term/1, is_json_term/2,
                 json_read_dict/2, json_read_dict/3, json_write_dict/2, json_write_dict/3, atom_json_dict/3]).
:- use_module(library(option)).

json_read_dict(_, _) :- no_dicts(json_read_dict/2).
json_read_dict(_, _, _) :- no_dicts(json_read_dict/3).
json_write_dict(_, _) :- no_dicts(json_write_dict/2).
json_write_dict(_, _, _) :- no_dicts(json_write_dict/3).
atom_json_dict(_, _, _) :- no_dicts(atom_json_dict/3).

no_dicts(Predicate) :-
    throw(error(representation_error(dict), context(Predicate, 'dicts are not supported; read and write terms'))).

constants(Options, [null-Null, true-True, false-False]) :-
    option(null(Null), Options, @(null)), option(true(True), Options, @(true)), option(false(False), Options, @(false)).

atom_json_term(Text, Term, Options) :-
    (   nonvar(Text) -> setup_call_cleanup(open_string(Text, In), json_read(In, Term, Options), close(In))
    ;   option(as(Type), Options, atom), must_be(oneof([atom, string, codes, chars]), Type),
        Sink =.. [Type, Text],
        with_output_to(Sink, ( current_output(Out), json_write(Out, Term, Options) ))
    ).

json_read(In, Term) :- json_read(In, Term, []).

% Nothing is read past the end of the value.
json_read(In, Term, Options) :-
    constants(Options, Constants),
    option(string(Type), Options, atom), must_be(oneof([atom, string, codes]), Type),
    token(In, Code),
    ( Code < 0, option(end_of_file(End), Options) -> Found = End ; value(Code, In, Type-Constants, Found) ),
    Term = Found.

% The next code that is no layout or comment.
token(In, Code) :-
    get_code(In, Next),
    (   ( Next =:= 32 ; Next =:= 10 ; Next =:= 9 ; Next =:= 13 ) -> token(In, Code)
    ;   Next =:= 0'/ -> get_code(In, Second), comment(Second, In), token(In, Code)
    ;   Code = Next
    ).

comment(Code, In) :-
    ( Code =:= 0'/ -> read_line_to_codes(In, _) ; Code =:= 0'* -> block_comment(In) ; bad(In, illegal_comment) ).

block_comment(In) :-
    get_code(In, Code),
    (   Code < 0 -> bad(In, unterminated_comment)
    ;   Code =:= 0'*, peek_code(In, 0'/) -> get_code(In, _)
    ;   block_comment(In)
    ).

bad(In, Problem) :- syntax(In, json(Problem)).

syntax(In, Problem) :-
    line_count(In, Line), line_position(In, Column), character_count(In, Count),
    throw(error(syntax_error(Problem), stream(In, Line, Column, Count))).

value(Code, In, How, Term) :-
    (   Code =:= 0'" -> text(In, Codes), How = Type-_, text_as(Type, Codes, Term)
    ;   Code =:= 0'{ -> Term = json(Pairs), token(In, Next), members(Next, In, How, Pairs)
    ;   Code =:= 0'[ -> token(In, Next), elements(Next, In, How, Term)
    ;   ( Code =:= 0'- ; is_digit(Code) ) -> numeral(Code, In, Term)
    ;   How = _-Constants, member(Name-Constant, Constants), atom_codes(Name, [Code|Codes])
    ->  ( maplist(get_code(In), Codes) -> Term = Constant ; bad(In, json_expected(Name)) )
    ;   Code < 0 -> bad(In, unexpected_end_of_file)
    ;   bad(In, illegal_json)
    ).

text_as(atom, Codes, Atom) :- atom_codes(Atom, Codes).
text_as(string, Codes, String) :- string_codes(String, Codes).
text_as(codes, Codes, Codes).

members(Code, In, How, Pairs) :-
    (   Code =:= 0'} -> Pairs = []
    ;   ( Code =:= 0'" -> text(In, Codes), atom_codes(Name, Codes) ; bad(In, illegal_json) ),
        ( token(In, 0':) -> true ; bad(In, illegal_json) ),
        token(In, First), value(First, In, How, Value),
        Pairs = [Name=Value|More],
        following(In, 0'}, illegal_object, Next), members(Next, In, How, More)
    ).

elements(Code, In, How, List) :-
    (   Code =:= 0'] -> List = []
    ;   value(Code, In, How, Value), List = [Value|More],
        following(In, 0'], illegal_array, Next), elements(Next, In, How, More)
    ).

following(In, Close, Problem, Next) :-
    token(In, Code),
    ( Code =:= 0', -> token(In, Next) ; Code =:= Close -> Next = Close ; bad(In, Problem) ).

text(In, Codes) :-
    get_code(In, Code),
    (   Code =:= 0'" -> Codes = []
    ;   Code =:= 0'\\ -> get_code(In, Letter), escaped(Letter, In, Meant), Codes = [Meant|More], text(In, More)
    ;   Code < 0 -> bad(In, eof_in_string)
    ;   Codes = [Code|More], text(In, More)
    ).

escaped(Letter, In, Code) :-
    (   escape(Meant, Letter) -> Code = Meant
    ;   Letter =:= 0'/ -> Code = Letter
    ;   Letter =:= 0'u, hexadecimal(In, High)
    ->  (   High >> 11 =\= 0x1b -> Code = High
        ;   High < 0xdc00, get_code(In, 0'\\), get_code(In, 0'u), hexadecimal(In, Low), Low >> 10 =:= 0x37
        ->  Code is 0x10000 + (High - 0xd800) * 1024 + Low - 0xdc00
        ;   bad(In, illegal_surrogate_pair)
        )
    ;   bad(In, illegal_string_escape)
    ).

escape(0'", 0'").
escape(0'\\, 0'\\).
escape(8, 0'b).
escape(12, 0'f).
escape(10, 0'n).
escape(13, 0'r).
escape(9, 0't).

hexadecimal(In, Value) :- foldl(hex_digit(In), [_, _, _, _], 0, Value).

hex_digit(In, Weight, Before, Value) :-
    get_code(In, Code), Code >= 0, code_type(Code, xdigit(Weight)), Value is Before * 16 + Weight.

is_digit(Code) :- Code >= 0'0, Code =< 0'9.

% Prolog wants a fraction before an exponent, so 1e3 is read as 1.0e3.
numeral(First, In, Number) :-
    digits(In, Whole),
    ( next_is(In, ".", _) -> digits(In, Fraction) ; Fraction = [] ),
    (   next_is(In, "eE", _)
    ->  ( next_is(In, "+-", Sign) -> true ; Sign = 0'+ ),
        digits(In, Power),
        append([[First|Whole], ".", Fraction, [0'0, 0'e, Sign|Power]], Codes)
    ;   Fraction == [] -> Codes = [First|Whole]
    ;   append([First|Whole], [0'.|Fraction], Codes)
    ),
    catch(number_codes(Number, Codes), error(syntax_error(_), _), syntax(In, illegal_number)).

next_is(In, Codes, Code) :- peek_code(In, Code), memberchk(Code, Codes), get_code(In, _).

digits(In, Digits) :-
    peek_code(In, Code),
    ( is_digit(Code) -> get_code(In, _), Digits = [Code|More], digits(In, More) ; Digits = [] ).

is_json_term(Term) :- is_json_term(Term, []).

is_json_term(Term, Options) :- constants(Options, Constants), catch(tree(Constants-false, Term, _), error(_, _), fail).

json_write(Out, Term) :- json_write(Out, Term, []).

json_write(Out, Term, Options) :-
    constants(Options, Constants),
    option(serialize_unknown(Unknown), Options, false),
    option(width(Width), Options, 72), option(step(Step), Options, 2), option(tab(Tab), Options, 8),
    option(indent(Indent), Options, 0),
    tree(Constants-Unknown, Term, Tree),
    line_position(Out, Column),
    ( Column =:= Indent -> Gap = '' ; Gap = ' ' ),
    put_tree(Tree, Gap, Indent, layout(Out, Width, Step, Tab)).

% A tree is Size-Node, where Size is about its width on one line, and Node is text(Atom), pair(Atom, Tree), or
% group(Open, Trees, Close, Pad), with Pad before Close on one line.
tree(Constants-Unknown, Term, Size-Node) :-
    (   var(Term) -> instantiation_error(Term)
    ;   is_list(Term)
    ->  maplist(tree(Constants-Unknown), Term, Trees), Node = group('[', Trees, ']', ' '), width(Trees, Size)
    ;   Term = json(Pairs)
    ->  must_be(list, Pairs),
        maplist(pair(Constants-Unknown), Pairs, Trees), Node = group('{', Trees, '}', ''), width(Trees, Size)
    ;   scalar(Term, Constants, Unknown, Text), Node = text(Text), atom_length(Text, Size)
    ).

width(Trees, Size) :- pairs_keys(Trees, Sizes), sum_list(Sizes, Sum), length(Trees, Count), Size is Sum + 2 * Count.

pair(How, Pair, Size-pair(Key, Inner-Node)) :-
    must_be(nonvar, Pair),
    ( ( Pair = (Name = Value) ; Pair = Name-Value ; Pair =.. [Name, Value] ) -> true ; type_error(pair, Pair) ),
    must_be(atomic, Name), quoted(Name, Key), tree(How, Value, Inner-Node),
    atom_length(Key, Length), Size is Length + 2 + Inner.

scalar(Term, Constants, Unknown, Text) :-
    (   member(Name-Constant, Constants), Constant == Term -> Text = Name
    ;   integer(Term) -> format(atom(Text), '~d', [Term])
    ;   number(Term) -> Float is float(Term), format(atom(Text), '~w', [Float])
    ;   atomic(Term) -> quoted(Term, Text)
    ;   Term = #(Inner) -> quoted(Inner, Text)
    ;   Unknown == true -> quoted(Term, Text)
    ;   type_error(json_term, Term)
    ).

quoted(Term, Text) :- format(codes(Codes), '~w', [Term]), escapes(Codes, Inside), atom_codes(Text, [0'"|Inside]).

% `</` could end a script in a web page.
escapes([], "\"").
escapes([Code|Codes], Text) :-
    (   escape(Code, Letter) -> Text = [0'\\, Letter|More]
    ;   Code < 32 -> format(codes(Escape), '\\u~|~`0t~16r~4+', [Code]), append(Escape, More, Text)
    ;   Code =:= 0'<, Codes = [0'/|_] -> Text = [Code, 0'\\|More]
    ;   Text = [Code|More]
    ),
    escapes(Codes, More).

% Gap goes before a bracket.
put_tree(Size-Node, Gap, Indent, Layout) :-
    Layout = layout(Out, Width, Step, _),
    (   Node = text(Text) -> write(Out, Text)
    ;   Node = pair(Key, Tree) -> write(Out, Key), write(Out, :), put_tree(Tree, ' ', Indent, Layout)
    ;   Node = group(Open, Trees, Close, Pad),
        write(Out, Gap), write(Out, Open),
        (   Trees == [] -> true
        ;   ( Width =:= 0 ; Indent + Size =< Width )
        ->  put_trees(Trees, across, Indent, layout(Out, 0, 0, 0)), write(Out, Pad)
        ;   Deeper is Indent + Step, put_trees(Trees, down, Deeper, Layout), new_line(Indent, Layout)
        ),
        write(Out, Close)
    ).

put_trees([Tree|Trees], Way, Indent, Layout) :-
    arg(1, Layout, Out),
    ( Way == down -> new_line(Indent, Layout), put_tree(Tree, '', Indent, Layout) ; put_tree(Tree, ' ', 0, Layout) ),
    (   Trees == [] -> true
    ;   ( Way == down -> write(Out, ',') ; write(Out, ', ') ), put_trees(Trees, Way, Indent, Layout)
    ).

new_line(Indent, layout(Out, _, _, Tab)) :-
    ( Tab > 1 -> Tabs is Indent // Tab, Blanks is Indent mod Tab ; Tabs = 0, Blanks = Indent ),
    format(Out, '~n~*c~*c', [Tabs, 9, Blanks, 32]).
