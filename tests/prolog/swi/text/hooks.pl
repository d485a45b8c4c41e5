% Goals that output calls: `portray/1`, `~@`, `format_predicate/2`, and the hooks of messages.
:- initialization(main).
:- multifile prolog:message//1.

portray(secret(_)) :- write('<hidden>').
portray(pair(A, B)) :- format("~p and ~p", [A, B]).
portray(broken) :- throw(broken).

twice(default, Term) :- !, twice(2, Term).
twice(Count, Term) :- forall(between(1, Count, _), write(Term)).

prolog:message(lost(What)) --> ['lost ~w'-[What], nl, 'for good'].

message_hook(lost(_), Kind, Lines) :- print_message_lines(user_output, '> ', Lines), writeln(Kind).

main :-
    print([secret(1), 'A', f(pair(secret(2), "s")), a mod secret(3)]), nl,
    maplist(print, [secret(4), plain]), nl,
    write_term(f(secret(5)), [portray(true)]), write_term(f(secret(6)), []), nl,
    catch(print(broken), Ball, true), format("~w~n", [Ball]),
    format("~w ~@ ~p~t~20|~w~n", [a, write(b), secret(7), c]),
    ( format("a~@b", [fail]) -> true ; writeln(' failed') ),
    format_predicate(0'T, twice(_, _)),
    format(atom(Atom), "~T ~3T ~*T ~w", [a, b, 4, c, d]), writeq(Atom), nl,
    print_message(warning, lost(key)),
    message_to_string(error(type_error(integer, a), _), Words), writeln(Words).

% flags: --dialect swi
% stdout: [<hidden>,'A',f(<hidden> and "s"),a mod <hidden>]
% stdout: <hidden>plain
% stdout: f(<hidden>)f(secret(6))
% stdout: broken
% stdout: a b <hidden>        c
% stdout: a failed
% stdout: 'aa bbb cccc d'
% stdout: > lost key
% stdout: > for good
% stdout: warning
% stdout: Type error: `integer' expected, found `a' (an atom)
