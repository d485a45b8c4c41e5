#!/usr/bin/env swipl
% The first file may choose the dialect. A faulty directive is only reported, and a main goal that fails gives 1.
% stdout: loaded
% stdout: main
% stderr: unknown procedure missing/0
% status: 1
:- initialization(main, main).
:- missing.
:- writeln("loaded").
:- expects_dialect(swi).
main :- writeln("main"), fail.
