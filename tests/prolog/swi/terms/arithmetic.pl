% Results stay exact where they can, and the flags say which floats are errors.
% flags: --dialect swi

:- include(show).

main :-
    values([4 / 2, 7 / 2, 2 ** 3, 2 ** -1, 2 ^ -1, 2.5 ** 0, 1 ** 2.5, (10 ** 30) / (10 ** 29), 1 / 0]),
    values([1r3 + 1r6, 1r3 - 1r3, 2r3 * 3, 1r2 / 3, 6 rdiv -4, 1r2 ** -2, 8 ** 2r3, 2 ** 1r2, 1r2 + 0.5, 1r2 mod 2]),
    values([truncate(-7r2), round(-7r2), floor(-7r2), ceiling(-7r2), round(5r4), float_fractional_part(-7r2)]),
    values([rational(0.25), rationalize(0.1), numerator(-2r3), denominator(4), abs(-1r2), 1.0 rdiv 2]),
    values([gcd(3 ** 200 * 7 ** 90, 3 ** 5 * 11 ** 200), gcd(2 ** 300 - 1, 2 ** 210 - 1)]),
    values([float(10 ** 400 rdiv 7 ** 470)]),
    values([max(1, 1.0), min(0.0, -0.0), max(nan, 1), sign(-0.0), copysign(2, -0.0), float_integer_part(3)]),
    values([inf + 1, nan + 1, floor(inf)]),
    values([log(0), sqrt(-1), 0.0 / 0]),
    values([powm(2, 10, 7), getbit(5, 2), msb(0), nexttoward(1, 2), lgamma(1), erf(0), eval(1 + 1), ceil(1.5)]),
    values(["a", [a], [0'a], "e", "ab", [1 + 2], e(), f()]),
    show(Test, ( member(Test, [<, =<, =:=, =\=, >=, >]), call(Test, nan, 1) )),
    show(yes, ( 1r3 < 1r2, 1r2 =:= 0.5, 2 > 3r2 )),
    show(N-D, ( member(X, [3, 2r6, 0.5]), rational(X, N, D) )),
    show(C, ( member(X, [0.0, 1.0, 1.0e-320, 1.0Inf, 1.5NaN]), float_class(X, C) )),
    show(X, succ(X, -1)),
    set_prolog_flag(prefer_rationals, true),
    values([1 / 3, 4 / 2, 2 ** -2]),
    set_prolog_flag(float_overflow, infinity),
    set_prolog_flag(float_zero_div, infinity),
    set_prolog_flag(float_undefined, nan),
    values([1.0e308 * 10, inf + 1, log(0), -1 / 0.0, 0 / 0.0, sqrt(-1)]).

% stdout: [2,3.5,8,0.5,0.5,1,1,10,evaluation_error(zero_divisor)]
% stdout: [1r2,0,2,1r6,-3r2,4,4,1.4142135623730951,1.0,type_error(integer,1r2)]
% stdout: [-3,-4,-4,-3,1,-1r2]
% stdout: [1r4,1r10,-2,1,1r2,type_error(rational,1.0)]
% stdout: [243,1073741823]
% stdout: [636.6799790273578]
% stdout: [1.0,-0.0,1,0.0,-2,3]
% stdout: [evaluation_error(float_overflow),evaluation_error(undefined),1.0Inf]
% stdout: [evaluation_error(float_overflow),evaluation_error(undefined),evaluation_error(undefined)]
% stdout: [2,1,domain_error(not_less_than_one,0),1.0000000000000002,0.0,0.0,2,2]
% stdout: [97,97,97,101,type_error([],"ab"),type_error(character,1+2),2.718281828459045,type_error(evaluable,f())]
% stdout: [=\=]
% stdout: [yes]
% stdout: [3-1,1-3]
% stdout: [zero,normal,subnormal,infinite,nan]
% stdout: domain_error(not_less_than_zero,-1)
% stdout: [1r3,2,1r4]
% stdout: [1.0Inf,1.0Inf,-1.0Inf,-1.0Inf,1.5NaN,1.5NaN]
