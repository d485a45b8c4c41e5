:- module(shapes, [area/2, side/1, hidden/1, where/1, op(700, xfx, ===>)]).
:- op(200, xfy, by).
:- set_prolog_flag(double_quotes, codes).

area(W by H, Area) :- Area is W * H.
side("a").
hidden(2 by 3).
asked(Module) :- caller(Module).
where(Module) :- context_module(Module).
