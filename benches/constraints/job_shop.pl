% Scheduling by disjunctions: the earliest end of 8 jobs that each visit 6 machines.

:- include('_clpfd').

main :-
    variables(1, 0, 500, [End]),
    maplist(job(End), [1, 2, 3, 4, 5, 6, 7, 8], Jobs), joined(Jobs, Tasks),
    orders(Tasks, Orders), append(Orders, [End], Variables),
    minimise(Variables, End), show(End).

job(End, Seed, Tasks) :-
    noise(Seed, 6, 20, Lengths), Other is Seed + 50, noise(Other, 6, 1000, Keys),
    maplist(pair, Keys, [1, 2, 3, 4, 5, 6], Pairs), keysort(Pairs, Route),
    variables(6, 0, 500, Starts), maplist(task, Route, Starts, Lengths, Tasks), in_turn(Tasks, End).

pair(Key, Value, Key-Value).

task(_-Machine, Start, Length, task(Machine, Start, Length)).

in_turn([task(_, Start, Length)|Tasks], End) :-
    (   Tasks = [task(_, Next, _)|_] -> Start + Length #=< Next, in_turn(Tasks, End)
    ;   Start + Length #=< End
    ).

% A truth value for each two tasks on one machine: whether the first comes first.
orders([], []).
orders([Task|Tasks], All) :- orders(Tasks, Task, All, Rest), orders(Tasks, Rest).

orders([], _, Rest, Rest).
orders([task(Machine, Start, Length)|Tasks], Task, All, Rest) :-
    (   Task = task(Machine, Other, OtherLength)
    ->  truth(Other + OtherLength #=< Start, First), truth(Start + Length #=< Other, Second), First + Second #= 1,
        All = [First|Later]
    ;   All = Later
    ),
    orders(Tasks, Task, Later, Rest).
