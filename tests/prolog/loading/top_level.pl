% With no goal and no main, a program answers queries. A line with `;` asks for another answer.
% stdin: parent(ann, X).
% stdin: ;
% stdin: parent(X, dan).
% stdin: X = f(Y, _, "a"), Y = Z.
% stdin: X = (-), Y = # .
% stdin: foo(.
% stdin: write(hello).
% stdin: consult('parts/words'), ['parts/size'].
% stdin: shout(loud), size(S).
% stdin: assertz((likes(A, B) :- parent(A, B), \+ A = _)), listing(likes).
% stderr: user_input:6: error: syntax error
% stdout: ?- X = bob ;
% stdout: X = cy.
% stdout:
% stdout: ?- false.
% stdout:
% stdout: ?- X = f(Y, _A, [97]),
% stdout: Y = Z.
% stdout:
% stdout: ?- X = (-),
% stdout: Y = # .
% stdout:
% stdout: ?- ?- hello
% stdout: true.
% stdout:
% stdout: ?- true.
% stdout:
% stdout: ?- LOUD
% stdout: S = 2.
% stdout:
% stdout: ?- :- dynamic likes/2.
% stdout:
% stdout: likes(A, B) :-
% stdout:     parent(A, B),
% stdout:     \+ A=_.
% stdout:
% stdout: true.
% stdout:
% stdout: ?- 
parent(ann, bob).
parent(ann, cy).
