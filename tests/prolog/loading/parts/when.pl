:- module(when, [whenever/1]).

whenever(mine).
