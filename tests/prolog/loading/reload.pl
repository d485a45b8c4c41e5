% A file that is loaded again replaces what it defined, and no order of loading, importing and abolishing makes a loop.
% The answers are SWI-Prolog's, but for the order of the clauses of two files when the later is loaded again.
% stdout: [3,4,9]-[a2,a3,b]-[]-[2]-undefined
% stdout: [5,9]-[a4,b]
% stdout: [5,9]-[a4,b2]
% stdout: undefined-[2]-[2]
% stdout: [3]
% stdout: undefined
% stdout: [7]
% stdout: [1]-[2]
% stdout: [1]-undefined
% stdout: [1]-[2]
% stdout: [1]
% stdout: [1,2,3]
:- ensure_loaded(parts/stock).
:- initialization(main).

main :-
    load('one.pl', [(:- dynamic([c/1, gone/1])), (:- multifile(m/1)), c(1), m(a), c(2), gone(1), s(1), dropped(1)]),
    assertz(c(9)),
    load('two.pl', [(:- multifile(m/1)), m(b)]),
    load('one.pl', [(:- dynamic(c/1)), (:- multifile(m/1)), c(3), c(4), m(a2), m(a3), s(2)]),
    show([c, m, gone, s, dropped]),
    load('one.pl', [(:- dynamic(c/1)), (:- multifile(m/1)), c(5), m(a4)]),
    show([c, m]),
    load('two.pl', [(:- multifile(m/1)), m(b2)]),
    show([c, m]),

    load('rates.pl', [(:- module(rates, [e/1, f/1])), e(1), f(1), g(1)]),
    load('rates.pl', [(:- module(rates, [f/1, g/1])), f(2), g(2)]),
    show([e, f, g]),
    load('rates.pl', [(:- module(rates, [e/1])), e(3)]),
    show([e]),

    load('store.pl', [(:- module(store, [item/1])), (:- dynamic(item/1)), item(1)]),
    abolish(store:item/1),
    show([item]),
    assertz(store:item(7)),
    show([item]),

    save('ping.pl', [(:- module(ping, [ping/1])), (:- use_module(pong)), (:- use_module(ping)), ping(1)]),
    save('pong.pl', [(:- module(pong, [pong/1])), (:- use_module(ping)), (pong(Y) :- ping(X), Y is X + 1)]),
    use_module(ping), use_module(pong), consult(ping),
    show([ping, pong]),

    save('inner.prolog', [(:- module(inner, [deep/1, lost/1])), deep(1), lost(1)]),
    load('outer.pl', [(:- module(outer, [])), (:- reexport(inner, [deep/1]))]),
    show([deep, lost]),

    save('left.pl', [(:- ensure_loaded(right)), left(1)]),
    load('right.pl', [(:- ensure_loaded(left)), right(2)]),
    show([left, right]),

    assertz(shared(1)), abolish(ping:shared/1),
    show([shared]),

    retract(stock(1)), assertz(stock(3)), consult('parts/stock'),
    show([stock]).

load(File, Clauses) :- save(File, Clauses), consult(File).

save(File, Clauses) :- open(File, write, Out), forall(member(Clause, Clauses), portray_clause(Out, Clause)), close(Out).

show([Name|Names]) :- answers(Name, First), foldl(add_answers, Names, First, All), print(All), nl.

add_answers(Name, Before, Before-Answers) :- answers(Name, Answers).

answers(Name, Answers) :- catch(findall(X, call(Name, X), Answers), error(existence_error(_, _), _), Answers = undefined).
