% A syntax error in a file that is read at run time names the file and the line.
% stdout: [1,3]
% stderr: /data.pl:3: error: syntax error
% stderr: syntax_error_in_data.pl:8: data.pl:3: error: syntax error
% status: 1
:- open('data.pl', write, Out), format(Out, 'p(1).~n~np(2 2,~n0).~np(3).~n', []), close(Out).
:- consult('data.pl') -> G = p(X), findall(X, G, Xs), write(Xs), nl.
:- read_file_to_terms('data.pl', _, []).
