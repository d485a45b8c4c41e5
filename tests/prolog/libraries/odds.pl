% Digests, percent-encoding, broadcasts, directories and older names. SWI-Prolog passes these tests too.
% flags: --test --dialect swi
% shows: passed, 0 failed
:- use_module(library(broadcast)).
:- use_module(library(md5)).

repeated(Count, Codes) :- length(Codes, Count), maplist(=(0'a), Codes).

written(Goal, Text) :- with_output_to(string(Text), Goal).

:- begin_tests(digests).

test(md5, H == '900150983cd24fb0d6963f7d28e17f72') :- md5_hash("abc", H, []).
test(md5_of_nothing, H == d41d8cd98f00b204e9800998ecf8427e) :- md5_hash('', H, []).
test(encodings, [H, G] == ['66ddcd97cfdeabb2f6fb8a999b4bc76f', '3406877694691ddd1dfb0aca54681407']) :-
    md5_hash([0xe9], H, []), md5_hash([0xe9], G, [encoding(octet)]).
test(sha1, H == a9993e364706816aba3e25717850c26c9cd0d89d) :- sha_hash(abc, Bytes, []), hash_atom(Bytes, H).
test(sha256, H == ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad) :- crypto_data_hash(abc, H, []).
test(ends_of_blocks,
     Starts == [ef177, '3b0c8', '01484', c1c8b, c2db3, '0098b', '9f439', b3543, ffe05]) :-
    findall(Start,
            (   member(Name, [md5, sha1, sha256]), member(Count, [55, 56, 64]), repeated(Count, Codes),
                crypto_data_hash(Codes, Hex, [algorithm(Name)]), sub_atom(Hex, 0, 5, _, Start)
            ),
            Starts).
test(hex, [H, B] == ['01ff', [10, 255]]) :- hex_bytes(H, [1, 255]), hex_bytes("0aFF", B).
test(odd_hex, error(domain_error(hex_encoding, abc))) :- hex_bytes(abc, _).

:- end_tests(digests).

:- begin_tests(web_text).

test(parts, all(E == ['a%20%26/%3A?%09', 'a%20&/:?%09', 'a%20&/%3A%3F%09', 'a%20&%2F%3A%3F%09'])) :-
    member(Part, [query_value, fragment, path, segment]), uri_encoded(Part, 'a &/:?\t', E).
test(decoded, [Q, P] == ['a b\xe9\%zz\xe9\', 'a+b']) :-
    uri_encoded(query_value, Q, 'a+b%C3%A9%zz%e9'), uri_encoded(path, P, 'a+b').
test(form, E == 'a%20%2f%c3%a9-_.~') :- www_form_encode('a /\xe9\-_.~', E).
test(uuid, Lengths == [8, 4, 4, 4, 12]) :-
    uuid(U), uuid(V), U \== V, atomic_list_concat(Parts, -, U), maplist(atom_length, Parts, Lengths).

:- end_tests(web_text).

:- begin_tests(others).

test(broadcast, T == "1") :-
    listen(me, a(_), fail), listen(me, a(X), write(X)), listen(me, a(Y), write(Y)),
    written(( broadcast(a(1)), unlisten(me), broadcast(a(2)) ), T).
test(relative, [R, P] == ['../b/c', '/a/d/b']) :-
    relative_file_name('/a/b/c', '/a/d/e', R), relative_file_name(P, '/a/d/e/f', '../b').
test(directories, Paths == ['odds.2/in/a.x']) :-
    make_directory_path('odds.1/in'),
    forall(member(File, ['odds.1/in/a.x', 'odds.1/b.y']), ( open(File, write, Out), close(Out) )),
    copy_directory('odds.1', 'odds.2'),
    findall(Path, directory_member('odds.2', Path, [recursive(true), extensions([x])]), Paths).
test(unknown, [Old, Then] == [trace, fail]) :- unknown(Old, fail), unknown(Then, Old).
test(blobs, Types == [text, reserved_symbol, stream]) :-
    current_output(S), convlist(blob, [a, [], 1, "a", S, f(x)], Types).
test(keys, nondet) :- flag(mine, _, 1), current_flag(mine), recorda(key, a), current_key(key).
test(lambda) :- is_lambda([X]>>atom(X)), \+ is_lambda(a>>b).

:- end_tests(others).
