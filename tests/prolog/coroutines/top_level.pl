% The top level shows the goals that still wait.
:- initialization(( dif(_, a), prolog )).

% stdin: dif(X, a), freeze(Y, write(Y)), member(X, [a, b]).
% stdin: X = f(_A), dif(_A, 1).
% stdin: when(ground(X + Y), m:p), put_attr(Y, a, 1).
% stdin: dif(_, a).
% stdout: ?- X = b,
% stdout: freeze(Y, write(Y)).
% stdout:
% stdout: ?- X = f(_A),
% stdout: dif(_A, 1).
% stdout:
% stdout: ?- when(ground(X+Y), m:p),
% stdout: put_attr(Y, a, 1).
% stdout:
% stdout: ?- true.
% stdout:
% stdout: ?- 
