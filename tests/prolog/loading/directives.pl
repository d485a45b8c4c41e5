% Directives run in order and see the dynamic clauses above them; `initialization` waits for the end of the file.
% stdout: [1]
% stdout: [1,2,3]
% stdout: a likes b
% stdout: [104,105]-[h,i]-hi
% stdout: no notes
% stdout: last
:- initialization((write(last), nl)).
:- dynamic seen/1, other/0.
:- discontiguous note/1.

seen(1).
:- findall(X, seen(X), L), write(L), nl.
:- assertz(seen(2)).
seen(3).
:- findall(X, seen(X), L), write(L), nl.

:- op(700, xfx, likes), dynamic(likes/2).
a likes b.
:- X likes Y, writeq(X likes Y), nl.

codes("hi").
:- set_prolog_flag(double_quotes, chars).
chars("hi").
:- set_prolog_flag(double_quotes, atom).
text("hi").
:- codes(A), chars(B), text(C), write(A-B-C), nl.
:- ( note(_) -> true ; write('no notes'), nl ).

main :- write('not called, since there are directives'), nl.
