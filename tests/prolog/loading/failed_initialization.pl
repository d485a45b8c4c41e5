% A goal that fails or throws is reported, and the next one still runs.
% stdout: after
% stderr: failed_initialization.pl:7: error: the goal missing/0 failed
% stderr: failed_initialization.pl:8: error: unknown procedure absent/1
% status: 1
% warning: 8:19 `absent/1` is not defined
:- initialization(missing).
:- initialization(absent(1)).
:- initialization((write(after), nl, halt)).
missing :- fail.
