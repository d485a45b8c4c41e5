% Connectives: the ways to put 1 to 23 in three boxes, with no two different numbers beside their sum.

:- include('_clpfd').

main :-
    variables(23, 1, 3, Boxes), numbered(Boxes, 1, Numbers), each_pair(Numbers, sum_elsewhere(Numbers)),
    show_count(search(Boxes)).

sum_elsewhere(Numbers, First-Box, Second-Other) :-
    Sum is First + Second,
    ( memberchk(Sum-Third, Numbers) -> Box #\= Other #\/ Box #\= Third ; true ).
