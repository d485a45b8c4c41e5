% The string predicates, which give SWI-Prolog's answers as atoms, and some of GNU Prolog's.
% stdout: all hold

:- include('cases.inc').

case(all(L, split_string("/a//b/", "/", "", L), [['', a, '', b, '']])).
case(all(L, split_string(" a  b ", " ", " ", L), [[a, b]])).
case(all(L, split_string("a, b ,c", ",", " ", L), [[a, b, c]])).
case(all(L, split_string(" a b ", "", " ", L), [['a b']])).
case(all(S, string_concat("ab", 12, S), [ab12])).
case(all(S, string_concat(S, "c", abc), [ab])).
case(all(N, string_length("añb", N), [3])).
case(all(N, number_string(N, " 42 "), [42])).
case(all(Cs, string_chars(42, Cs), [['4', '2']])).
case(all(S, sub_string("hello", 1, 3, _, S), [ell])).
case(all(T, term_string(T, "f(x)"), [f(x)])).
case(all(A, normalize_space(atom(A), "  a \n b "), ['a b'])).
case(yes(( random_permutation([1, 2, 3], L), msort(L, [1, 2, 3]) ))).
case(all(X, random_between(4, 4, X), [4])).
case(yes(predicate_property(case(_), static))).
case(yes(predicate_property(append(_, _, _), defined))).
case(no(predicate_property(nothing_of_the_kind, defined))).
case(all(A, number_atom(1.5, A), ['1.5'])).
case(all(X-Y, ( g_read(unset, X), g_assign(set, 2), g_read(set, Y) ), [0-2])).
case(all(N, argument_counter(N), [1])).
case(throws(assertion(fail), assertion_failed(_))).
case(all(L, split_string("", ",", "", L), [['']])).
case(all(A, atomic_list_concat([a, "bc", 1], ", ", A), ['a, bc, 1'])).
case(all(L, atomic_list_concat(L, ",", "a,b"), [[a, b]])).
case(all(A-N, ( upcase_atom("ab", A), atom_number("12", N) ), ['AB'-12])).
case(no(atom_number('- 1', _))).
case(all(W, ( member(C, ['7', a]), char_type(C, digit(W)) ), [7])).
case(all(C, char_type(C, xdigit(11)), ['B', b])).
case(all(L-U, ( char_type('A', upper(L)), char_type(U, upper(a)) ), [a-'A'])).
case(no(char_type(_, upper('A')))).
case(all(L-U, ( char_type(L, to_lower('A')), code_type(U, to_upper(a)) ), [a-0'A])).
case(yes(( char_type(a, Class), Class == csymf ))).
case(writes(writef('%w and %d\\n', [a, 1]), 'a and 1\n')).
case(all(S, sublist(S, [a, b]), [[a, b], [b], [], [a]])).
case(all(A-T, ( format_to_atom(A, 'f(~w).', [x]), read_from_atom(A, T) ), ['f(x).'-f(x)])).
case(all(C, ( member(I, [0, 1, 2, 3, 4]), string_code(I, "añb", C) ), [0'a, 0'ñ, 0'b])).
case(yes(( numlist(200, 2300, Cs), atom_codes(A, Cs), forall(nth1(I, Cs, C), string_code(I, A, C)), \+ string_code(2102, A, _) ))).
case(all(S, ( numlist(945, 1008, Cs), atom_codes(A, Cs), sub_atom(A, 63, _, 0, S) ), ['ϰ'])).
