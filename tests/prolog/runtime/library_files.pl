% File names, and reading by fields. The answers are SWI-Prolog's, as atoms, and for read_number/2 GNU Prolog's.
% stdout: all hold

:- include('cases.inc').

reading(Text, Stream, Goal) :-
    setup_call_cleanup(open('fields.txt', write, Out), write(Out, Text), close(Out)),
    setup_call_cleanup(open('fields.txt', read, Stream), Goal, close(Stream)).

case(all(D-B, ( member(P, ['a/b.c', '/a', b, 'a/b/']), file_directory_name(P, D), file_base_name(P, B) ), [a-'b.c', (/)-a, '.'-b, a-b])).
case(all(B-E, ( member(P, ['a.b.pl', 'a.d/b']), file_name_extension(B, E, P) ), ['a.b'-pl, 'a.d/b'-''])).
case(all(P, ( member(B-E, [a-pl, a-'.pl', 'a.pl'-pl, a-'']), file_name_extension(B, E, P) ), ['a.pl', 'a.pl', 'a.pl', a])).
case(all(P, ( member(D-F, [a-b, 'a/'-b, a-'/b']), directory_file_path(D, F, P) ), ['a/b', 'a/b', '/b'])).
case(all([A, B, N], reading(abcde, S, ( read_string(S, 2, A), read_string(S, N, B) )), [[ab, cde, 3]])).
case(all([A, E, B, F], reading(' a ,b', S, ( read_string(S, ",", " ", E, A), read_string(S, ",", "", F, B) )), [[a, 0',, b, -1]])).
case(all(T, reading('a\nb', _, read_file_to_string('fields.txt', T, [])), ['a\nb'])).
case(all([A, B], reading(' 12\n-1.5', S, ( read_integer(S, A), read_number(S, B) )), [[12, -1.5]])).
% A full stop that ends a line need not end a clause.
case(all([A, B], reading('% One.\nf( % Two.\n/* Three.\n*/ 0\'.\n).\ng.\n', S, ( read(S, A), read(S, B) )), [[f(46), g]])).
