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
case(throws(reading(write(ab), [], S, ( get_char(S, _), set_stream(S, type(binary)) )), permission_error(modify, stream, _))).
case(all(Ns-Size, ( make_directory(box), shell('printf abc > box/a'), rename_file('box/a', 'box/b'), directory_files(box, Ns), size_file('box/b', Size), delete_file('box/b'), delete_directory(box) ), [['.', '..', b]-3])).
case(all(Status, ( setenv('TERCET_TEST', 7), shell('exit $TERCET_TEST', Status), unsetenv('TERCET_TEST'), \+ getenv('TERCET_TEST', _) ), [7])).
case(throws(open('no such folder/file', read, _), existence_error(source_sink, _))).
case(throws(open(f, read, _, [colour(red)]), domain_error(stream_option, colour(red)))).
case(throws(( open('/dev/full', write, S), write(S, x), catch(close(S), E, ( close(S, [force(true)]), throw(E) )) ), io_error(write, _))).

% Writes a file with one goal, and reads it with another.
reading(Write, Options, In, Read) :-
    File = 'streams.tmp',
    current_output(Before),
    setup_call_cleanup(open(File, write, Out), ( set_output(Out), Write ), ( set_output(Before), close(Out) )),
    setup_call_cleanup(open(File, read, In, Options), once(Read), ( close(In), delete_file(File) )).
