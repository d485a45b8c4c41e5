% error: 10 in the form `name/2`
% error: 11 from 0 to 1200
% error: 12 the library `missing` is not supported
% error: 13 cannot find a file for `nowhere`
% error: 14 includes itself
% error: 15 the option `incremental` is not supported
% error: 16 there are strings only with `--dialect swi`
% error: 17 has no `if` before it
% error: 18 has no `endif` after it
:- dynamic foo.
:- op(1300, xfx, too_high).
:- use_module(library(missing)).
:- ensure_loaded(nowhere).
:- include(directives).
:- table path/2 as incremental.
:- set_prolog_flag(double_quotes, string).
:- else.
:- if(true).
