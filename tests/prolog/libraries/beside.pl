% The tests are in beside.plt, and belong to this module. A library that is missing does not stop them.
% flags: --test
% stdout: 1 passed, 1 failed
% stderr: beside.plt:5: test beside:needs_the_library failed
% status: 1
:- module(beside, []).

private(1).
