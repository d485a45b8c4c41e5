% Relations between integers.

divmod(Dividend, Divisor, Quotient, Remainder) :- Quotient is Dividend div Divisor, Remainder is Dividend mod Divisor.

nth_integer_root_and_remainder(N, Integer, Root, Remainder) :-
    must_be(positive_integer, N),
    must_be(integer, Integer),
    (   Integer =:= 0 -> Found = 0
    ;   Integer > 0 -> Above is 1 << (msb(Integer) // N + 1), '$integer_root'(N, Integer, Above, Found)
    ;   N mod 2 =:= 1 -> Size is -Integer, nth_integer_root_and_remainder(N, Size, Opposite, _), Found is -Opposite
    ;   throw(error(evaluation_error(undefined), _))
    ),
    Root = Found,
    Remainder is Integer - Found ^ N.

% Newton's method, from a guess that is too high.
'$integer_root'(N, Integer, Guess, Root) :-
    Next is ((N - 1) * Guess + Integer // Guess ^ (N - 1)) // N,
    ( Next >= Guess -> Root = Guess ; '$integer_root'(N, Integer, Next, Root) ).
