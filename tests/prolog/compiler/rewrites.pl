% What the compiler rewrites means what the runtime's own version means. The answers are SWI-Prolog's.

:- use_module(parts/seeing).

among(X, [X|_]).
among(X, [_|Xs]) :- among(X, Xs).

order --> [tea], [please].
first(W) --> [W].

% The lists of phrase/2,3 belong to the clause, also where they occur just once outside the construct.
is_order(Words) :- once(phrase(order, Words)).
is_no_order(Words) :- not(phrase(order, Words)).
firsts(Words, Found) :- findall(W, phrase(first(W), Words, _), Found).
others(Words, Rest) :- ignore(phrase(first(_), Words, Rest)).
all_orders(Words) :- forall(true, phrase(order, Words)).
called(Words) :- call(phrase, order, Words), ( true ; true ), !.
caught(Words) :- catch(phrase(order, Words), _, fail).

% stdout: [no,yes,yes,no,no,no]
% stdout: [a]-[b]
case(Answers) :-
    Words = [go, away],
    findall(Answer, ( among(N, [1, 2, 3, 4, 5, 6]), ( tries(N, Words) -> Answer = yes ; Answer = no ) ), Answers).
case(Found-Rest) :- firsts([a, b], Found), others([a, b], Rest).

% A variable that is a cut by the time of the call cuts, wherever it stands among the control constructs.
% stdout: yes
% stdout: [1]
case(Answer) :- Cut = !, ( once(\+ ( among(X, [1, 2]), Cut, X > 1 )) -> Answer = yes ; Answer = no ).
case(Xs) :- Cut = !, findall(X, ( among(X, [1, 2]), Cut | X = 3 ), Xs).

% A module prefix keeps an if-then from taking the other branch for its else.
% stdout: [1,2]
case(Xs) :- findall(X, ( user:( true -> X = 1 ) ; X = 2 ), Xs).

% The tail of findall/4 need not be a list.
% stdout: a
case(Y) :- findall(X, among(X, [a]), [Y|b], b).

% A meta-predicate gets one module on its argument.
% stdout: [user:aa,other:bb,user:cc]
case([A, B, C]) :- seen(aa, A), Marked = other:bb, seen(Marked, B), Plain = cc, seen(Plain, C).

tries(1, Words) :- is_order(Words).
tries(2, _) :- is_order([tea, please]).
tries(3, Words) :- is_no_order(Words).
tries(4, Words) :- all_orders(Words).
tries(5, Words) :- called(Words).
tries(6, Words) :- caught(Words).

main :- forall(case(Answer), ( writeq(Answer), nl )).
