% A program's module that has the name of a library.
:- module(rbtrees, [kind/1]).

kind(module).
