% Atoms and their characters.
% stdout: all hold

:- include('cases.inc').

case(all(X+Y, atom_concat(X, Y, 'añ'), [''+'añ', a+'ñ', 'añ'+''])).
case(all(X, atom_concat(item, 12, X), [item12])).
case(all(X, atom_concat(X, lo, hello), [hel])).
case(all(B-A, sub_atom('añaña', B, _, A, 'aña'), [0-2, 2-0])).
case(all(S, sub_atom('añb', _, 2, _, S), ['añ', 'ñb'])).
case(all(S, sub_atom(abc, _, _, 1, S), [ab, b, ''])).
case(all(S, sub_atom(abc, 1, _, _, S), ['', b, bc])).
case(all(S, sub_atom(ab, _, _, _, S), ['', a, ab, '', b, ''])).
case(all(B, sub_atom(ab, B, _, _, ''), [0, 1, 2])).
case(all(B, sub_atom('notes.pl', B, _, 0, '.pl'), [5])).
case(all(S, sub_atom(aabb, X, X, _, S), ['', a, bb])).
case(all(S, ( member(B, [2, 0, 3, 1]), sub_atom('æbø語', B, 1, _, S) ), ['ø', 'æ', '語', b])).
case(no(sub_atom(abc, 4, _, _, _))).
case(no(sub_atom(abc, _, 2, 2, _))).
case(all(X, atomic_list_concat([a, 1, 2.5, 'B'], X), ['a12.5B'])).
case(all(X, atomic_list_concat(X, ', ', 'a, b, , c'), [[a, b, '', c]])).
case(all(X, atomic_list_concat([a, X], -, 'a-b'), [b])).
case(throws(atomic_list_concat([a, _], _), instantiation_error)).
case(all(X, ( member(A, ['0x1A', '-7', '1.5e3', '12a', '']), atom_number(A, X) ), [26, -7, 1500.0])).
case(all(X, ( member(Cs, [[0'4, 0'2], [0'4, 0'x]]), name(X, Cs) ), [42, '4x'])).
case(all(X, upcase_atom('blåbær', X), ['BLÅBÆR'])).
case(all(W, char_type('7', digit(W)), [7])).
case(all(C, char_type(C, digit(3)), ['3'])).
case(all(L, char_type('A', upper(L)), [a])).
case(all(U, char_type(U, upper(a)), ['A'])).
case(all(U, code_type(0'a, lower(U)), [0'A])).
case(all(C, ( member(C, [a, '_', ' ', '1']), char_type(C, csym) ), [a, '_', '1'])).
case(all(U-L, ( char_type(U, to_upper(a)), code_type(L, to_lower(0'B)) ), ['A'-0'b])).
case(throws(char_type(a, vowel), domain_error(char_type, vowel))).
case(all(T-Bs, atom_to_term('f(X, Y, X)', T, Bs), [f(A, B, A)-['X' = A, 'Y' = B]])).
case(all(A, term_to_atom(1 + 'A' - [x], A), ['1+\'A\'-[x]'])).
case(throws(term_to_atom(_, 'f('), syntax_error(_))).
