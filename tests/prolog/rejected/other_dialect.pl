% error: 4 `--dialect swi`
% error: 5 `--dialect swi`
% error: 6 is for the simplex method
sign(0, Sign) => Sign = zero.
codes(`ab`).
:- use_module(library(simplex)).
