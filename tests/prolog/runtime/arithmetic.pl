% Evaluation at run time: the edges of small integers, unbounded integers, floats and errors.
% stdout: all hold

:- include('cases.inc').

case(all(X, ( member(E, [7 // -2, -7 // 2, 7 mod -2, -7 mod 2, -7 rem 2, -7 div 2, -7 >> 1]), X is E ), [-3, -3, -1, 1, -1, -4, -4])).
case(all(X, X is 1152921504606846975 + 1, [1152921504606846976])).
case(all(X, X is -(-9223372036854775808), [9223372036854775808])).
case(all(X, X is -9223372036854775808 // -1, [9223372036854775808])).
case(all(X, X is -9223372036854775808 mod -1, [0])).
case(all(X, X is abs(-9223372036854775808), [9223372036854775808])).
case(all(X, X is 3037000500 * 3037000500, [9223372037000250000])).
case(all(X, X is 1 << 64, [18446744073709551616])).
case(all(X, X is -1 >> 200, [-1])).
case(all(X, X is -(2 ^ 70) >> 68, [-4])).
case(all(X, X is 2 ^ 100 mod 1000007, [698635])).
case(all(X, X is -(10 ^ 20) div 7, [-14285714285714285715])).
case(all(X, X is (2 ^ 65 - 1) /\ -256, [36893488147419102976])).
case(all(X, X is \ (2 ^ 64), [-18446744073709551617])).
case(all(X, X is gcd(2 ^ 70, 6 ^ 20), [1048576])).
case(all(X, ( member(E, [gcd(-12, 18), gcd(0, 0), gcd(-9223372036854775808, 0), msb(1000), popcount(255)]), X is E ), [6, 0, 9223372036854775808, 9, 8])).
case(all(X, X is msb(2 ^ 80), [80])).
case(yes(( X is 2 ^ 64 - (2 ^ 64 - 5), X == 5 ))).
case(all(X, ( member(E, [1 ^ -3, -1 ^ -3, 0 ^ 0, 2.0 ^ 3]), X is E ), [1, -1, 1, 8.0])).
case(all(X, X is truncate(1.0e20), [100000000000000000000])).
case(all(X, ( member(E, [round(-2.5), ceiling(2.1), floor(-2.1), sign(-3), sign(2.5)]), X is E ), [-3, 3, -3, -1, 1.0])).
case(all(X, X is 10 ^ 400 / 10 ^ 399, [10.0])).
case(all(X, X is max(1, 2.0) + min(1, 2.0) + [3], [6.0])).
case(yes(( 2 ^ 64 > 1.0e19, 2 ^ 64 < 1.0e20, -(2 ^ 64) < 0, 1 =:= 1.0 ))).
case(throws(_ is 2 ^ -1, type_error(float, 2))).
case(throws(_ is 1 mod 0, evaluation_error(zero_divisor))).
case(throws(_ is 1.0e308 * 10, evaluation_error(float_overflow))).
case(throws(_ is float(10 ^ 400), evaluation_error(float_overflow))).
case(throws(_ is asin(2), evaluation_error(undefined))).
case(throws(_ is foo(1, 2, 3), type_error(evaluable, foo/3))).
case(throws(_ is 7 ^ (10 ^ 11), resource_error(_))).
case(throws(( X = 1 + X, _ is X ), type_error(_, _))).
case(all(X, between(1152921504606846974, 1152921504606846977, X), [1152921504606846974, 1152921504606846975, 1152921504606846976, 1152921504606846977])).
case(all(X, once(( between(1, inf, X), X > 3 )), [4])).
case(all(X-Y-Z, ( succ(X, 4), succ(3, Y), plus(2, Z, 9) ), [3-4-7])).
case(no(succ(_, 0))).
case(yes(( set_random(seed(7)), A is random(1000000), set_random(seed(7)), A =:= random(1000000) ))).
case(all(X, ( member(E, [lcm(4, -6), lcm(0, 3), lsb(40), lsb(2 ^ 70), trunc(-2.5)]), X is E ), [12, 0, 3, 70, -2])).
case(all(Q-R, divmod(-7, 2, Q, R), [-4-1])).
case(all(X-R, ( member(N-I, [2-99, 3-(-28), 2-0]), nth_integer_root_and_remainder(N, I, X, R) ), [9-18, -3-(-1), 0-0])).
case(yes(( X is inf, X > 10 ^ 400, -X < -1.0e308, X + 1 =:= X, min(X, 3) =:= 3, 1 / X =:= 0 ))).
case(throws(_ is inf - inf, evaluation_error(undefined))).
case(throws(_ is truncate(inf), evaluation_error(undefined))).
