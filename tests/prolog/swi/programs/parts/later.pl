:- module(later, [size/2, word//0, op(700, xfx, is_in)]).
:- op(200, xfy, by).
:- set_prolog_flag(double_quotes, codes).

size(W by H, Size), integer(W) => Size is W * H.
size(none, Size) => Size = 0.

word --> "ab".
