% The nonterminals of library(dcg/basics). The answers are SWI-Prolog's.
% stdout: all hold

:- use_module(library(dcg/basics)).
:- include('cases.inc').
:- style_check(-singleton).

case(all([Cs, I, R], (atom_codes('-12 x', Cs), phrase((integer(I), blanks, remainder(R)), Cs)), [[[45, 49, 50, 32, 120], -12, [120]]])).
case(all([Cs, N, R], (atom_codes('+1.5e2.', Cs), phrase(number(N), Cs, R)), [[[43, 49, 46, 53, 101, 50, 46], 150.0, [46]]])).
case(no((atom_codes('x', Cs), phrase(integer(_), Cs, _)))).
case(all([Cs, S], (atom_codes('a,b,', Cs), phrase((string(S), [44]), Cs, _)), [[[97, 44, 98, 44], [97]], [[97, 44, 98, 44], [97, 44, 98]]])).
case(all([Cs, S, R], (atom_codes('a;b', Cs), phrase(string_without([59], S), Cs, R)), [[[97, 59, 98], [97], [59, 98]]])).
case(all([Cs, W, R], (atom_codes('ab \t\nc', Cs), phrase((nonblanks(W), whites, eol), Cs, R)), [[[97, 98, 32, 9, 10, 99], [97, 98], [99]]])).
case(all([Cs, Ds, R], (atom_codes('12a', Cs), phrase(digits(Ds), Cs, R)), [[[49, 50, 97], [49, 50], [97]]])).
case(all(Cs, phrase((integer(-3), atom(ab)), Cs), [[45, 51, 97, 98]])).
