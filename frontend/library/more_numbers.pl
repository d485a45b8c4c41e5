% The parts of numbers, and the evaluable functors.
:- module(more_numbers, [rational/3, float_class/2, float_parts/4, bounded_number/3, current_arithmetic_function/1]).
:- autoloaded.

rational(Number, Numerator, Denominator) :-
    (   integer(Number) -> Numerator = Number, Denominator = 1
    ;   rational(Number), Numerator is numerator(Number), Denominator is denominator(Number)
    ).

float_class(Float, Class) :-
    must_be(float, Float),
    (   Float =\= Float -> Class = nan
    ;   Float =:= 0 -> Class = zero
    ;   ( Float =:= inf ; copysign(Float, 1.0) =:= inf ) -> Class = infinite
    ;   abs(Float) < 2.2250738585072014e-308 -> Class = subnormal
    ;   Class = normal
    ).

% The size of the mantissa is from 0.5 up to 1.
float_parts(Float, Mantissa, 2, Exponent) :-
    (   var(Float) -> Float is float(Mantissa * 2.0 ** Exponent)
    ;   float_class(Float, Class), memberchk(Class, [normal, subnormal]) -> scaled(Float, 0, Mantissa, Exponent)
    ;   Mantissa = Float, Exponent = 0
    ).

scaled(Float, Before, Mantissa, Exponent) :-
    (   abs(Float) >= 1 -> Half is Float / 2, Next is Before + 1, scaled(Half, Next, Mantissa, Exponent)
    ;   abs(Float) < 0.5 -> Twice is Float * 2, Next is Before - 1, scaled(Twice, Next, Mantissa, Exponent)
    ;   Mantissa = Float, Exponent = Before
    ).

bounded_number(Low, High, Number) :-
    must_be(number, Number),
    (   nonvar(Low), nonvar(High) -> Low < Number, Number < High
    ;   integer(Number) -> Low is Number - 1, High is Number + 1
    ;   abs(Number) < inf, Low is nexttoward(Number, -inf), High is nexttoward(Number, inf)
    ).

current_arithmetic_function(Qualified) :-
    strip_module(Qualified, _, Head),
    ( var(Head) -> functions(Arity, Names), member(Name, Names), functor(Head, Name, Arity) ; true ),
    '$is_evaluable'(Head).

% Those of every dialect.
functions(0, [
    pi, e, inf, nan, epsilon, max_tagged_integer, min_tagged_integer, max_integer, min_integer, random, random_float,
    cputime, realtime
]).
functions(1, [
    +, -, \, abs, sign, succ, msb, lsb, popcount, random, eval, truncate, trunc, round, integer, ceiling, ceil, floor,
    float, float_integer_part, float_fractional_part, rational, rationalize, numerator, denominator, sqrt, exp, log,
    log2, log10, sin, cos, tan, cot, asin, acos, atan, sinh, cosh, tanh, asinh, acosh, atanh, erf, erfc, lgamma
]).
functions(2, [
    +, -, *, /, //, mod, rem, div, rdiv, min, max, <<, >>, /\, \/, xor, ^, **, gcd, lcm, getbit, atan, atan2, copysign,
    nexttoward, log
]).
functions(3, [powm]).
