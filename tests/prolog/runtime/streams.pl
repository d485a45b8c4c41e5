% Files: text, bytes, positions and the end of a file.
% stdout: all hold

:- include('cases.inc').

case(all(Ts, reading(( writeq(f('A', _)), write('. g.\n% end') ), [], S, ( read(S, A), read(S, B), read(S, C), Ts = [A, B, C] )), [[f('A', _), g, end_of_file]])).
case(all(C, reading(write('a.\nb'), [], S, ( read(S, _), get_char(S, C) )), ['\n'])).
case(all(T, reading(write('a b. c.'), [], S, ( catch(read(S, _), error(syntax_error(_), _), true), read(S, T) )), [c])).
case(all(Ns-Ss, reading(write('f(X, Y, _Z, X).'), [], S, read_term(S, _, [variable_names(Ns), singletons(Ss)])), [['X' = _, 'Y' = Y, '_Z' = Z]-['Y' = Y, '_Z' = Z]])).
case(all([A, B, C], reading(write('語b'), [], S, ( peek_char(S, A), get_code(S, B), get_char(S, C), at_end_of_stream(S) )), [['語', 35486, b]])).
case(all([A, B, C], reading(write('ñ'), [type(binary)], S, ( get_byte(S, A), get_byte(S, B), get_byte(S, C) )), [[195, 177, -1]])).
case(all([A, B, C], reading(write('\xFEFF\a\r\nb'), [], S, ( read_line_to_codes(S, A), read_line_to_codes(S, B), read_line_to_codes(S, C) )), [[[0'a], [0'b], end_of_file]])).
case(all(C, reading(write('ñbc'), [reposition(true)], S, ( get_char(S, _), stream_property(S, position(P)), get_char(S, _), get_char(S, _), get_char(S, _), set_stream_position(S, P), get_char(S, C) )), [b])).
case(all(T, reading(forall(between(1, 3000, N), format('é(~d). ', [N])), [], S, ( forall(between(1, 2999, N), read(S, é(N))), read(S, T) )), [é(3000)])).
case(throws(reading(true, [eof_action(error)], S, ( get_char(S, _), get_char(S, _) )), permission_error(input, past_end_of_stream, _))).
case(all(C, reading(true, [eof_action(eof_code)], S, ( get_code(S, _), get_code(S, C) )), [-1])).
case(throws(reading(true, [type(binary)], S, get_char(S, _)), permission_error(input, binary_stream, _))).
case(throws(reading(true, [], S, put_char(S, a)), permission_error(output, stream, _))).
case(all(M, reading(true, [alias(source)], _, ( stream_property(S, alias(source)), stream_property(S, mode(M)) )), [read])).
case(throws(( reading(true, [], S, true), get_char(S, _) ), existence_error(stream, _))).
case(all(B, reading(write(a), [], S, ( set_stream(S, type(binary)), set_stream(S, alias(bytes)), get_byte(bytes, B) )), [97])).
case(all([A, B, C], reading(write('a\r\néñ'), [], S, ( read_line_to_codes(S, A), set_stream(S, type(binary)), get_byte(S, B), get_byte(S, _), set_stream(S, type(text)), get_char(S, C) )), [[[0'a], 195, ñ]])).
case(all([T, C, D], reading(write('a(\r\n\'é\').\r\nb'), [], S, ( read(S, T), get_char(S, C), get_char(S, D) )), [[a(é), '\n', b]])).
case(all([A, B], reading(write('p(\'a). q.\nr.'), [], S, ( catch(read(S, _), error(syntax_error(_), _), true), read(S, A), read(S, B) )), [[q, r]])).
case(all(C, reading(write('a.\n\n f(\n é b).'), [], S, ( read(S, _), catch(read(S, _), error(syntax_error(_), C), true) )), [file('streams.tmp', 4, 3, 11)])).
case(all([A, B, C, D], reading(write('aéb\ncd'), [], S, ( seek(S, 3, bof, _), get_char(S, A), seek(S, -1, eof, B), seek(S, -1, current, C), get_char(S, D) )), [[b, 6, 5, c]])).
case(all(L-C, reading(write('a\nbc\nd'), [], S, ( read_line_to_codes(S, _), get_char(S, _), stream_property(S, position(P)), read_stream_to_codes(S, _), set_stream_position(S, P), line_count(S, L), line_position(S, C) )), [2-1])).
case(all(C, reading(forall(between(1, 9000, _), write('é\r\n')), [], S, ( seek(S, 32000, bof, _), get_char(S, é), seek(S, 4, bof, _), get_char(S, C) )), [é])).
case(throws(reading(true, [], S, seek(S, -1, bof, _)), domain_error(position, -1))).
case(throws(seek(user_input, 1, bof, _), permission_error(reposition, stream, user_input))).
case(all(Bs, ( member(E, [utf8, iso_latin_1, octet, utf16be, unicode_le]), recoded([encoding(E)], write('aé'), [type(binary)], Bs) ), [[97, 195, 169], [97, 233], [97, 233], [0, 97, 0, 233], [97, 0, 233, 0]])).
case(all(Bs, ( member(E, [utf8, utf16le, ascii]), recoded([encoding(E), bom(true)], write(a), [encoding(octet)], Bs) ), [[239, 187, 191, 97], [255, 254, 97, 0], [97]])).
case(all(Cs, ( member(O, [[], [encoding(utf16be)], [encoding(utf16be), bom(false)]]), recoded([encoding(utf16be), bom(true)], write('😀'), O, Cs) ), [[0x1F600], [0x1F600], [0xFEFF, 0x1F600]])).
case(yes(( numlist(0, 255, Cs), recoded([encoding(iso_latin_1)], maplist(put_code, Cs), [encoding(iso_latin_1)], Cs) ))).
case(all(A, ( recoded([encoding(ascii)], writeq(f(é)), [], Cs), atom_codes(A, Cs) ), ['f(\'\\xE9\\\')'])).
case(throws(recoded([encoding(iso_latin_1)], write('€'), [], _), io_error(write, _))).
case(all(E-B, reading(write('\xFEFF\a'), [], S, ( stream_property(S, encoding(E)), stream_property(S, bom(B)) )), [utf8-true])).
case(all([A, B], reading(write(éé), [], S, ( get_code(S, A), set_stream(S, encoding(iso_latin_1)), get_code(S, B) )), [[233, 195]])).
% A line is decoded in bulk. It must come out whole when characters straddle buffers, and with stray bytes among them.
case(yes(( findall(C, ( between(1, 3000, _), member(C, Some) ), Cs), reading([encoding(E)], format('~s~nx', [Cs]), [encoding(E)], S, read_line_to_codes(S, Cs)) ))) :-
    member(E-Some, [utf8-[97, 1078, 35486, 128512, 9], utf16le-[97, 1078, 128512], utf16be-[97, 2570, 128512], iso_latin_1-[97, 195, 169]]).
case(all(Cs, reading([encoding(octet)], format('~s', [Bytes]), [], S, Read), [[97, 233, 98, 1078, 226, 8218, 99, 224, 8364, 8364, 237, 160, 8364, 208]])) :-
    Bytes = [97, 233, 98, 208, 182, 226, 130, 99, 224, 128, 128, 237, 160, 128, 208],
    member(Read, [read_line_to_codes(S, Cs), items(S, Cs)]).
case(throws(open(f, read, _, [encoding(morse)]), domain_error(encoding, morse))).
case(all(Ns-Size, ( make_directory(box), shell('printf abc > box/a'), rename_file('box/a', 'box/b'), directory_files(box, Ns), size_file('box/b', Size), delete_file('box/b'), delete_directory(box) ), [['.', '..', b]-3])).
case(all(Status, ( setenv('TERCET_TEST', 7), shell('exit $TERCET_TEST', Status), unsetenv('TERCET_TEST'), \+ getenv('TERCET_TEST', _) ), [7])).
case(throws(open('no such folder/file', read, _), existence_error(source_sink, _))).
case(throws(open(f, read, _, [colour(red)]), domain_error(stream_option, colour(red)))).
case(throws(( open('/dev/full', write, S), write(S, x), catch(close(S), E, ( close(S, [force(true)]), throw(E) )) ), io_error(write, _))).

% Writes a file with one goal, and reads it with another.
reading(Write, Options, In, Read) :- reading([], Write, Options, In, Read).

reading(WriteOptions, Write, Options, In, Read) :-
    File = 'streams.tmp',
    current_output(Before),
    setup_call_cleanup(open(File, write, Out, WriteOptions), ( set_output(Out), Write ), ( set_output(Before), close(Out) )),
    setup_call_cleanup(open(File, read, In, Options), once(Read), ( close(In), delete_file(File) )).

recoded(WriteOptions, Write, Options, Items) :- reading(WriteOptions, Write, Options, In, items(In, Items)).

items(In, Items) :-
    ( stream_property(In, type(binary)) -> get_byte(In, Item) ; get_code(In, Item) ),
    ( Item < 0 -> Items = [] ; Items = [Item|Rest], items(In, Rest) ).
