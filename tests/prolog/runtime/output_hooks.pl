% Hooks and the newer text built-ins in the default dialect.
:- set_prolog_flag(double_quotes, codes).
:- initialization(main).

portray(secret(_)) :- write(hidden).

% A program's own predicate comes before the library's.
print(_, _) :- write(own).

main :-
    print(f(secret(1), 'A')), nl,
    print(user_output, a), nl,
    format("~p ~@~t~12|~I~n", [secret(2), write(called), 1000000]),
    open_string("one. two\nthree", In), read(In, Term), read_line_to_string(In, Line), read_string(In, _, Rest),
    writeq([Term, Line, Rest]), nl,
    create_prolog_flag(mine, f(x), []), current_prolog_flag(mine, Value), writeq(Value), nl.

% stdout: f(hidden,'A')
% stdout: own
% stdout: hidden called1_000_000
% stdout: [one,' two',three]
% stdout: f(x)
