% Sorting ranks its keys by the first place where they differ. It must agree with a sort that only compares.
% stdout: all hold

:- include('cases.inc').

shape(N, t(A, B, [N])) :- A is N mod 3, B is N mod 7.
shape(N, Codes) :- number_codes(N, Codes).
shape(N, same-f(X, A)) :- X is (N mod 11 - 5) / 2, atom_number(A, N).
shape(N, A) :- atom_concat(long_common_prefix_, N, A).
shape(N, Key) :- I is N mod 4, nth0(I, [f(N), g(N), f(N, N), N], Key).
shape(N, [[[[[[[[[[N]]]]]]]]]]).

keys(Keys) :-
    findall(Shapes, ( between(1, 200, I), N is I * I * 7919 mod 1009, findall(Key, shape(N, Key), Shapes) ), Rows),
    between(1, 6, Which),
    maplist(nth1(Which), Rows, Keys).

case(yes(forall(keys(Keys), ( sort(Keys, Sorted), predsort(compare, Keys, Sorted) )))).
case(yes(forall(keys(Keys), ( sort(0, @>, Keys, Down), predsort(compare, Keys, Up), reverse(Up, Down) )))).
case(yes(forall(keys(Keys), ( findall(K-I, nth1(I, Keys, K), Pairs), keysort(Pairs, Sorted), predsort(compare, Pairs, Sorted) )))).
