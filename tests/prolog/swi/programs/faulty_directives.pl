% They leave the exit status alone.
% flags: --dialect swi
% stdout: done
% stderr: faulty_directives.pl:5
:- fail.
:- X is foo + 1, writeln(X).
:- initialization((writeln(done), halt)).
