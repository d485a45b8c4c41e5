% Grammars, CSV, JSON, dates and options. SWI-Prolog passes these tests too.
% flags: --test
% env: TZ=CET-1CEST,M3.5.0,M10.5.0/3
% shows: passed, 0 failed
:- use_module(library(dcg/basics)).
:- use_module(library(dcg/high_order)).
:- use_module(library(http/json)).

parsed(Grammar, Text) :- atom_codes(Text, Codes), phrase(Grammar, Codes).
made(Grammar, Text) :- phrase(Grammar, Codes), atom_codes(Text, Codes).
comma --> [0',].

:- meta_predicate with_file(+, -, 0).
with_file(Text, File, Goal) :-
    File = 'formats.tmp',
    setup_call_cleanup(open(File, write, Out), write(Out, Text), close(Out)),
    call_cleanup(once(Goal), delete_file(File)).

:- begin_tests(grammars).

test(longest_first, all(L == [[0'1, 0'2], [0'1], []])) :- phrase(sequence(digit, L), [0'1, 0'2], _).
test(separated, all(L == [[1, -2, 3]])) :- parsed(sequence(integer, comma, L), '1,-2,3').
test(separator_last, fail) :- phrase(sequence(integer, comma, _), [0'1, 0',], _).
test(generated, T == '1,2') :- made(foreach(member(X, [1, 2]), integer(X), comma), T).
test(optional, X == none) :- parsed(optional(integer(X), {X = none}), '').
test(more_basics, [X, L, V] == [255, 0'q, '_a1']) :-
    parsed((xinteger(X), alpha_to_lower(L), prolog_var_name(V)), 'fFQ_a1').
test(float, X == 150.0) :- parsed(float(X), '1.5e2').
test(characters, X == -12) :- phrase((blanks, integer(Y)), [' ', '1', '2']), X is -Y.

lines(Sum, Total) --> ( integer(N), eol -> { Next is Sum + N }, lines(Next, Total) ; { Total = Sum } ).

numbers(Text) :- numlist(1, 5000, All), atomic_list_concat(All, '\n', Text).

test(lazy, Total == 12502500) :- numbers(Text), with_file(Text, File, phrase_from_file(lines(0, Total), File)).
test(read_again, Total == 12502500) :-
    numbers(Text), with_file(Text, File, phrase_from_file((lines(0, 0) ; lines(0, Total)), File)).
test(place, throws(error(syntax_error(odd), file(_, 2, 1, 3)))) :-
    with_file('1\n2x\n', File, phrase_from_file((integer(_), eol, digit(_), syntax_error(odd)), File)).
test(endless, [A, B, C] == [0, 1, 2]) :-
    lazy_list([N, M, N]>>succ(N, M), 0, List),
    \+ List = [_, 0|_], List = [A, B, C|_].

test(words, Tokens == ['Go', ',', x_1, 12, -, 3.5, '.']) :-
    with_file('Go, x_1 12 -3.5.\nmore', File, setup_call_cleanup(see(File), readln(Tokens), seen)).
test(all_words, Tokens == [a, 1, b, 0.5]) :-
    with_file('a 1\nb\n.5\n', File, setup_call_cleanup(see(File), readln(Tokens, end_of_file), seen)).
test(continued_line, Tokens-Last == [a, b]-10) :-
    with_file('a\\\nB\nc', File, setup_call_cleanup(see(File), readln(Tokens, Last, _, _, lowercase), seen)).

test(utf8, Bytes-Back == [97, 195, 169, 240, 159, 152, 128]-Codes) :-
    Codes = [97, 0xe9, 0x1f600], phrase(utf8_codes(Codes), Bytes), phrase(utf8_codes(Back), Bytes), !.
test(base64, A-B == 'aGVsbG8='-hi) :- base64(hello, A), base64(B, 'aGk=').

:- end_tests(grammars).

:- begin_tests(csv).

test(read, Rows == [row(a, 1, 'x,"y"'), row('', 2.5, ' b')]) :- parsed(csv(Rows), 'a,1,"x,""y"""\r\n,2.5, b\n').
test(options, Rows == [r(a, '1')]) :-
    parsed(csv(Rows, [separator(0';), strip(true), convert(false), functor(r), case(down)]), ' A ;1').
test(ragged, error(domain_error(row_arity(2), 1))) :- parsed(csv(_), 'a,b\nc\n').
test(written, Text == 'a,1,"x,""y"""\r\n') :- made(csv([row(a, 1, 'x,"y"')]), Text).
test(by_row, Rows == [row('a\nb', 1), row(c)]) :-
    with_file('"a\nb",1\nc\n', File, findall(Row, csv_read_file_row(File, Row, []), Rows)).

:- end_tests(csv).

:- begin_tests(json).

test(read, T == json([a = [1, -250.0, 'x\né', @(null)], b = json([])])) :-
    atom_json_term('{"a": [1, -2.5e2, "x\\n\\u00e9", null], "b": {}}', T, []).
test(malformed, error(syntax_error(json(illegal_array)))) :- atom_json_term('[1 2]', _, []).
test(across, A == '{"a": [1, "x\\"" ], "b":true}') :- atom_json_term(A, json([a = [1, 'x"'], b - @(true)]), [as(atom)]).
test(down, A == '{\n  "a":1,\n  "b": [1, 2 ]\n}') :-
    atom_json_term(A, json([a = 1, b = [1, 2]]), [as(atom), width(12)]).

:- end_tests(json).

:- begin_tests(dates).

test(summer, D == date(2001, 9, 9, 3, 46, 40.5, -7200, 'CEST', true)) :- stamp_date_time(1000000000.5, D, local).
test(before_1970, D == date(1900, 3, 1, 0, 0, 0.0, 0, 'UTC', -)) :- stamp_date_time(-2203891200, D, 'UTC').
test(local, S-O == 946681200.0- -3600) :- date_time_stamp(date(2000, 1, 1, 0, 0, 0, O, _, _), S).
test(overflow, S == 984016861.5) :- date_time_stamp(date(2000, 14, 35, 25, 61, 1.5, 0, -, -), S).
test(written, A == 'Sat 14 Feb 2009 00:31:30.250 +01:00 045 07') :-
    format_time(atom(A), '%a %d %b %Y %T.%3f %:z %j %V', 1234567890.25).
test(parsed, [forall(member(T, ['2006-12-08T16:29:44+01:00', '20061208T152944Z', 'Fri, 08 Dec 2006 15:29:44 GMT'])),
              S == 1165591784.0]) :-
    parse_time(T, S).
test(weekday, D == 2) :- day_of_the_week(date(2000, 2, 29), D).

:- end_tests(dates).

:- begin_tests(arguments).

opt_type(v, verbose, boolean).
opt_type(verbose, verbose, boolean).
opt_type(n, count, nonneg).
opt_type(out_file, out, file).

test(typed, P-O == [a, '-n']-[verbose(true), count(5), out(x), verbose(false)]) :-
    argv_options(['-vn5', a, '--out-file', x, '--no-verbose', '--', '-n'], P, O).
test(wrong_type, error(opt_error(value_type(n, nonneg, x)))) :- argv_options(['-n', x], _, _, []).
test(untyped, P-O == [a]-[x(false), y_z(1.5)]) :- argv_options(lists:['--no-x', a, '--y-z=1.5'], P, O).

:- end_tests(arguments).
