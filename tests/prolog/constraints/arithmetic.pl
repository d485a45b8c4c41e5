% The comparisons as plain arithmetic, in every direction, and with big integers.
:- include(checks).

factorial(0, 1).
factorial(N, F) :- N #> 0, M #= N - 1, F #= N * G, factorial(M, G).

late_factorial(0, 1).
late_factorial(N, F) :- N #> 0, M #= N - 1, late_factorial(M, G), F #= N * G.

quotient(X, Y, Z) :- Z #= X // Y.
power(X, Y, Z) :- X ^ Y #= Z.
next(X, Y) :- Y #= ?(X) + 1.
less(X, Y) :- X #< Y.

holds(known) :- quotient(-7, 2, -3), \+ quotient(7, 2, 4), power(2, 10, 1024), next(1, X), X == 2, less(1, 2).
holds(undefined) :- \+ quotient(1, 0, _), \+ power(2, -1, _), power(-1, -3, X), X == -1, \+ _ #= 1 mod 0.
holds(expressions) :- quotient(3 + 4, 2, 1 + 2), less(1 - 2, 0), quotient(8, 2, X + 1), X == 3.
holds(errors) :-
    raises(quotient(1.0, 1, _), domain_error(clpfd_expression, 1.0)),
    raises(quotient(1, 1, 1.0), domain_error(clpfd_expression, 1.0)),
    raises(less(a, 1), domain_error(clpfd_expression, a)),
    raises(next(1 + 1, _), type_error(integer, 1 + 1)),
    raises(_ #= 4 / 2, domain_error(clpfd_expression, 4 / 2)).
holds(backwards) :-
    next(X, 5), X == 4, power(2, Y, 1024), Y == 10, power(Z, 3, 27), Z == 3, once(factorial(N, 120)), N == 5.
holds(constrained_result) :- X in 1..3, \+ next(3, X), Y #= X * 2, next(1, X), Y == 4.
holds(bits) :- X #= (5 xor 3) << 2 \/ 1, X == 25, Y #= msb(Z) + popcount(Z), Z = 12, Y == 5.
holds(factorials) :-
    once(factorial(30, F)), F == 265252859812191058636308480000000, once(late_factorial(30, G)), G == F,
    once(factorial(N, F)), N == 30.
holds(big_values) :-
    X #= 2 ^ 100, X == 1267650600228229401496703205376,
    Y + 1 #= X, Y =:= X - 1, 2 ^ E #= X, E == 100, R * R #= X, R #> 0, R =:= 2 ^ 50,
    A #= B * B, B = 10000000000, A == 100000000000000000000.
holds(big_domains) :-
    Top is 10 ^ 30, X in 0..Top, fd_sup(X, Top), \+ X #= Top + 1, Y #= X + 1, fd_sup(Y, Most), Most =:= Top + 1,
    X #> Top - 2, findall(Gap, ( label([X]), Gap is Top - X ), [1, 0]).
holds(big_factors) :-
    [X, Y] ins 0..9, 100000000000000000000 * X + 3 * Y #= 700000000000000000012, solutions([], [X, Y], [[7, 4]]).
holds(big_products) :-
    [X, Y] ins 4000000000..4000000003, (X * Y * X) mod 7 #= 6, X #< Y,
    findall([X, Y], label([X, Y]), Found),
    findall([A, B], ( between(4000000000, 4000000003, A), between(A, 4000000003, B), A < B, A * B * A mod 7 =:= 6 ),
            All),
    Found == All.
holds(big_lists) :-
    Big is 2 ^ 70, Other is Big + 1,
    all_different([X, Y]), X = Big, \+ Y = Big, Y = Other,
    element(I, [1, Big, Other], V), findall(V, label([I]), [1, Big, Other]),
    \+ lex_chain([[Other], [Big]]).
holds(big_optimum) :- X in 1..5, once(labeling([max(X * 2 ^ 80 - X)], [X])), X == 5.

% stdout: known
% stdout: undefined
% stdout: expressions
% stdout: errors
% stdout: backwards
% stdout: constrained_result
% stdout: bits
% stdout: factorials
% stdout: big_values
% stdout: big_domains
% stdout: big_factors
% stdout: big_products
% stdout: big_lists
% stdout: big_optimum
