% library(csv): comma-separated values, as RFC 4180 has them.
:- module(csv, [csv//1, csv//2, csv_read_file/2, csv_read_file/3, csv_read_stream/3, csv_read_file_row/3,
                csv_read_row/3, csv_options/2, csv_write_file/2, csv_write_file/3, csv_write_stream/3]).
:- autoloaded.
:- use_module(library(option)).

% The arity stays unbound until the first row has been read.
csv_options(Options, Given) :-
    Options = csv(Separator, fields(Quotes, Strip, Convert, Case), rows(Functor, Arity, Match), Comment),
    option(separator(Separator), Given, 0',), must_be(code, Separator),
    option(ignore_quotes(Quotes), Given, false), must_be(boolean, Quotes),
    option(strip(Strip), Given, false), must_be(boolean, Strip),
    option(convert(Convert), Given, true), must_be(boolean, Convert),
    option(case(Case), Given, preserve), must_be(oneof([preserve, up, down]), Case),
    option(functor(Functor), Given, row), must_be(atom, Functor),
    option(arity(Arity), Given, _),
    option(match_arity(Match), Given, true), must_be(boolean, Match),
    ( option(skip_header(Lead), Given) -> string_codes(Lead, Comment) ; Comment = none ).

% A file's name may tell its separator.
file_options(File, Given, Options, Open) :-
    (   file_name_extension(_, Extension, File), downcase_atom(Extension, tsv), \+ option(separator(_), Given)
    ->  Options = [separator(9)|Given]
    ;   Options = Given
    ),
    include(is_for_open, Given, Open).

is_for_open(Option) :- memberchk(Option, [encoding(_), bom(_), newline(_)]).

csv(Rows, Input, Rest) :- csv(Rows, [], Input, Rest).

csv(Rows, Given, Input, Rest) :-
    csv_options(Options, Given),
    (   ground(Rows) -> arg(1, Options, Separator), foldl(put_row(Separator), Rows, Input, Rest)
    ;   arg(4, Options, Comment), header(Comment, Input, Body), rows(Body, Options, Found), Rows = Found, Rest = []
    ).

header(Comment, Input, Rest) :-
    (   Comment == none -> Rest = Input
    ;   ( append(Comment, _, Input) ; line_end(Input, _), Input \= [] )
    ->  past_line(Input, Later), header(Comment, Later, Rest)
    ;   Rest = Input
    ).

past_line(Input, Rest) :- ( line_end(Input, Later) -> Rest = Later ; Input = [_|Later], past_line(Later, Rest) ).

line_end([], []).
line_end([Code|Input], Rest) :-
    ( Code =:= 13 -> ( Input = [10|Later] -> Rest = Later ; Rest = Input ) ; Code =:= 10, Rest = Input ).

rows(Input, Options, Rows) :-
    ( Input = [] -> Rows = [] ; row(Input, Options, Row, Rest), Rows = [Row|More], rows(Rest, Options, More) ).

row(Input, csv(Separator, How, rows(Functor, Arity, Match), _), Row, Rest) :-
    fields(Input, Separator, How, Values, Rest),
    length(Values, Count),
    ( Count = Arity -> true ; Match == false -> true ; domain_error(row_arity(Arity), Count) ),
    Row =.. [Functor|Values].

fields(Input, Separator, How, [Value|Values], Rest) :-
    How = fields(Quotes, Strip, Convert, Case),
    (   Quotes == false, Input = [0'"|Inside] -> quoted(Inside, Codes, After)
    ;   bare(Input, Separator, Written, After),
        ( Strip == true -> split_string(Written, '', ' \t', [Text]), string_codes(Text, Codes) ; Codes = Written )
    ),
    value(Codes, Convert, Case, Value),
    (   After = [Separator|Later] -> fields(Later, Separator, How, Values, Rest)
    ;   line_end(After, Later) -> Values = [], Rest = Later
    ).

quoted([Code|Input], Codes, Rest) :-
    (   Code =\= 0'" -> Codes = [Code|More], quoted(Input, More, Rest)
    ;   Input = [0'"|Later] -> Codes = [Code|More], quoted(Later, More, Rest)
    ;   Codes = [], Rest = Input
    ).

bare(Input, Separator, Codes, Rest) :-
    (   Input = [Code|Later], Code =\= Separator, Code =\= 10, Code =\= 13
    ->  Codes = [Code|More], bare(Later, Separator, More, Rest)
    ;   Codes = [], Rest = Input
    ).

value(Codes, Convert, Case, Value) :-
    atom_codes(Atom, Codes),
    (   Convert == true, Codes = [First|_], First > 32, First =< 0'9, atom_number(Atom, Number) -> Value = Number
    ;   Case == up -> upcase_atom(Atom, Value)
    ;   Case == down -> downcase_atom(Atom, Value)
    ;   Value = Atom
    ).

csv_read_file(File, Rows) :- csv_read_file(File, Rows, []).

csv_read_file(File, Rows, Given) :-
    file_options(File, Given, Options, Open),
    setup_call_cleanup(open(File, read, Stream, Open), csv_read_stream(Stream, Rows, Options), close(Stream)).

csv_read_stream(Stream, Rows, Options) :-
    read_stream_to_codes(Stream, Codes), csv(Found, Options, Codes, []), Rows = Found.

% The rows come on backtracking, and need not be of one length.
csv_read_file_row(File, Row, Given) :-
    file_options(File, Given, Chosen, Open),
    csv_options(Options, Chosen),
    option(line(Line), Given, _),
    setup_call_cleanup(open(File, read, Stream, Open), each_row(Stream, Options, Line, Row), close(Stream)).

each_row(Stream, Options, Line, Row) :-
    between(1, inf, Number),
    csv_read_row(Stream, Found, Options),
    ( Found == end_of_file -> !, fail ; Line = Number, Row = Found ).

csv_read_row(Stream, Row, Options) :-
    (   at_end_of_stream(Stream) -> Row = end_of_file
    ;   whole_row(Stream, [], Options, Found), Row = Found
    ).

% A row goes on for as many lines as its quotes stay open.
whole_row(Stream, Before, Options, Row) :-
    read_line_to_codes(Stream, Line), is_list(Line),
    append(Before, Line, Codes),
    ( row(Codes, Options, Found, _) -> Row = Found ; append(Codes, [10], Open), whole_row(Stream, Open, Options, Row) ).

csv_write_file(File, Rows) :- csv_write_file(File, Rows, []).

csv_write_file(File, Rows, Given) :-
    file_options(File, Given, Options, Open),
    setup_call_cleanup(open(File, write, Stream, Open), csv_write_stream(Stream, Rows, Options), close(Stream)).

csv_write_stream(Stream, Rows, Given) :-
    must_be(list, Rows),
    csv_options(csv(Separator, _, _, _), Given),
    forall(member(Row, Rows), ( put_row(Separator, Row, Codes, []), format(Stream, '~s', [Codes]) )).

put_row(Separator, Row, Codes, Rest) :- Row =.. [_|Values], put_fields(Values, Separator, Codes, [13, 10|Rest]).

put_fields([], _, Rest, Rest).
put_fields([Value|Values], Separator, Codes, Rest) :-
    must_be(atomic, Value),
    format(codes(Text), '~w', [Value]),
    (   member(Code, Text), memberchk(Code, [Separator, 0'", 10, 13])
    ->  Codes = [0'"|Inside], foldl(put_quoted, Text, Inside, [0'"|After])
    ;   append(Text, After, Codes)
    ),
    ( Values == [] -> After = Rest ; After = [Separator|Later], put_fields(Values, Separator, Later, Rest) ).

put_quoted(Code, [Code|Codes], Rest) :- ( Code =:= 0'" -> Codes = [Code|Rest] ; Codes = Rest ).
