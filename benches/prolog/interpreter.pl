% An interpreter for a small functional language with closures, running Fibonacci and list programs.

eval(int(N), _, N).
eval(nil, _, []).
eval(name(Name), Env, Value) :- fetch(Env, Name, Value).
eval(op(Op, A, B), Env, Value) :-
    eval(A, Env, X),
    eval(B, Env, Y),
    operate(Op, X, Y, Value).
eval(head(E), Env, Head) :- eval(E, Env, [Head|_]).
eval(tail(E), Env, Tail) :- eval(E, Env, [_|Tail]).
eval(if(Test, Then, Else), Env, Value) :-
    eval(Test, Env, Truth),
    ( Truth == true -> eval(Then, Env, Value) ; eval(Else, Env, Value) ).
eval(lambda(Param, Body), Env, closure(Param, Body, Env)).
eval(letrec(Name, Param, Body, In), Env, Value) :-
    eval(In, [Name = recursive(Name, Param, Body, Env)|Env], Value).
eval(apply(F, A), Env, Value) :-
    eval(F, Env, Function),
    eval(A, Env, Argument),
    enter(Function, Argument, Value).

enter(closure(Param, Body, Env), Argument, Value) :-
    eval(Body, [Param = Argument|Env], Value).
enter(recursive(Name, Param, Body, Env), Argument, Value) :-
    eval(Body, [Param = Argument, Name = recursive(Name, Param, Body, Env)|Env], Value).

fetch([Key = Found|Env], Name, Value) :-
    ( Key == Name -> Value = Found ; fetch(Env, Name, Value) ).

operate(+, X, Y, Z) :- Z is X + Y.
operate(-, X, Y, Z) :- Z is X - Y.
operate(*, X, Y, Z) :- Z is X * Y.
operate(<, X, Y, Z) :- ( X < Y -> Z = true ; Z = false ).
operate(same, X, Y, Z) :- ( X == Y -> Z = true ; Z = false ).
operate(cons, X, Y, [X|Y]).

program(fibonacci,
    letrec(fib, n,
        if(op(<, name(n), int(2)),
           name(n),
           op(+, apply(name(fib), op(-, name(n), int(1))), apply(name(fib), op(-, name(n), int(2))))),
        apply(name(fib), int(18)))).
program(squares,
    letrec(upto, n, if(op(<, name(n), int(1)), nil, op(cons, name(n), apply(name(upto), op(-, name(n), int(1))))),
    letrec(map, f,
        lambda(xs, if(op(same, name(xs), nil), nil,
                      op(cons, apply(name(f), head(name(xs))), apply(apply(name(map), name(f)), tail(name(xs)))))),
    letrec(sum, xs, if(op(same, name(xs), nil), int(0), op(+, head(name(xs)), apply(name(sum), tail(name(xs))))),
        apply(name(sum), apply(apply(name(map), lambda(x, op(*, name(x), name(x)))), apply(name(upto), int(2000)))))))).

run(Name, Value) :- program(Name, Program), eval(Program, [], Value).

main :-
    forall((between(1, 60, _), run(_, _)), true),
    forall(run(Name, Value), (write(Name = Value), nl)).

:- initialization((main, halt)).
