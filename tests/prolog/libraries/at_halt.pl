% The goals of `at_halt/1` run when the directives are done, newest first, and one that throws does not stop the rest.
% stdout: main
% stdout: newest
% stdout: oldest
% stderr: ball
:- initialization(main).

main :- at_halt(say(oldest)), at_halt(throw(ball)), at_halt(say(newest)), say(main).

say(Word) :- write(Word), nl.
