% A calculator with integers of any size: a grammar parses each line of standard input.
%
%     echo '2 ^ 100 - (3 + 4) * 5' | prologc calculator.pl --run

main :-
    read_line_to_codes(user_input, Line),
    (   is_list(Line)
    ->  catch(answer(Line), error(Problem, _), format("cannot be computed: ~w~n", [Problem])),
        main
    ;   true
    ).

answer(Line) :-
    (   phrase((blanks, sum(Expression)), Line)
    ->  Value is Expression, format("~d~n", [Value])
    ;   format("not an expression: ~s~n", [Line])
    ).

sum(Sum) --> product(First), sum_rest(First, Sum).

sum_rest(Left, Sum) --> mark(0'+), !, product(Right), sum_rest(Left + Right, Sum).
sum_rest(Left, Sum) --> mark(0'-), !, product(Right), sum_rest(Left - Right, Sum).
sum_rest(Sum, Sum) --> [].

product(Product) --> power(First), product_rest(First, Product).

product_rest(Left, Product) --> mark(0'*), !, power(Right), product_rest(Left * Right, Product).
product_rest(Left, Product) --> mark(0'/), !, power(Right), product_rest(Left // Right, Product).
product_rest(Product, Product) --> [].

power(-Operand) --> mark(0'-), !, power(Operand).
power(Power) --> operand(Base), ( mark(0'^) -> power(Exponent), { Power = Base ^ Exponent } ; { Power = Base } ).

operand(Inner) --> mark(0'(), !, sum(Inner), mark(0')).
operand(Number) --> digits([Digit|Digits]), blanks, { number_codes(Number, [Digit|Digits]) }.

digits([Digit|Digits]) --> [Digit], { code_type(Digit, digit) }, !, digits(Digits).
digits([]) --> [].

mark(Code) --> [Code], blanks.

blanks --> " ", !, blanks.
blanks --> [].
