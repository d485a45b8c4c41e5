% The directives of format/2.
% stdout: all hold

:- include('cases.inc').

case(writes(format('~w and ~q~n', ['A', 'B']), 'A and \'B\'\n')).
case(writes(format('~a~~~i~s', [x, skipped, [0'o, 0'k]]), 'x~ok')).
case(writes(format('~w', hello), hello)).
case(writes(format('~d ~2d ~2d ~D ~2D', [12, 1234, -5, 1234567, 123456789]), '12 12.34 -0.05 1,234,567 1,234,567.89')).
case(writes(format('~2f ~0f ~3f ~f', [3.14159, 2.7, 2, 0.5]), '3.14 3 2.000 0.500000')).
case(writes(format('~1f', [100000000000000000001]), '100000000000000000001.0')).
case(writes(format('~3e', [12345.678]), '1.235e+04')).
case(writes(format('~8r ~16r ~16R', [64, 255, 255]), '100 ff FF')).
case(writes(format('~c~3c~*c', [0'a, 0'b, 2, 0'c]), abbbcc)).
case(writes(format('~w~t~8|~w', [ab, c]), 'ab      c')).
case(writes(format('~t~w~6|~t~w~4+', [ab, c]), '    ab   c')).
case(writes(format('~t~w~t~7|.', [ab]), '  ab   .')).
case(writes(format('~`-t~5|~n~w~3|.', [a]), '-----\na  .')).
case(writes(format('~w~2|~w~3+.', [long, a]), 'longa  .')).
case(writes(( write(ab), format('~t~w~5|', [c]) ), 'ab  c')).
case(writes(format('a~N~Nb', []), 'a\nb')).
case(writes(format('~W', [f('A', 1 + 2), [quoted(true), ignore_ops(true)]]), 'f(\'A\',+(1,2))')).
case(all(A-Cs, ( format(atom(A), '~w', [1]), format(chars(Cs), '~a', [ab]) ), ['1'-[a, b]])).
case(throws(format(atom(_), '~w ~w', [a]), format(_))).
case(throws(format(atom(_), '~w', [a, b]), format(_))).
case(throws(format(atom(_), '~z', [a]), format(_))).
case(throws(format(atom(_), '~d', [1.5]), _)).
case(writes(( with_output_to(atom(A), write(inner)), write(outer(A)) ), 'outer(inner)')).
case(writes(( catch(with_output_to(atom(_), throw(x)), x, true), write(restored) ), restored)).
case(writes(write_term(f(X, Y), [variable_names(['X' = X, 'Y' = Y]), spacing(next_argument)]), 'f(X, Y)')).
