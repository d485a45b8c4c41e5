% Connectives: the ways to put 1 to 10 in four boxes, with no two different numbers beside their sum.

:- include('_clpfd').

main :-
    variables(10, 1, 4, Boxes), numbered(Boxes, 1, Numbers), each_pair(Numbers, sum_elsewhere(Numbers)),
    show_count(search(Boxes)).

sum_elsewhere(Numbers, First-Box, Second-Other) :-
    Sum is First + Second,
    ( memberchk(Sum-Third, Numbers) -> Box #\= Other #\/ Box #\= Third ; true ).
