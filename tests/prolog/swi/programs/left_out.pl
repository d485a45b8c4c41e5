% What is left out is refused by name.
% flags: --dialect swi
% error: 10 is for CHR
% error: 11 is for CLP(B)
% error: 12 is for HTTP
% error: 13 is for XPCE
% error: 14 the option `incremental` of `dynamic` is not supported
% error: 15 the dialect `sicstus` is not supported
% error: 17 cannot have both rules with `=>` and other clauses
:- use_module(library(chr)).
:- use_module(library(clpb)).
:- use_module(library(http/thread_httpd)).
:- use_module(library(pce)).
:- dynamic fact/1 as incremental.
:- expects_dialect(sicstus).
mixed(1) => true.
mixed(2).
