% A time limit ends a goal that never would, even one that makes no terms, and leaves other goals alone.
% stdout: [time_limit_exceeded,time_limit_exceeded,time_limit_exceeded,true,false,up]
spin(N) :- M is (N + 1) mod 7, spin(M).

outcome(Goal, Outcome) :- catch(( Goal -> Outcome = true ; Outcome = false ), Outcome, true).

main :-
    maplist(outcome,
            [ call_with_time_limit(0.02, spin(0)),
              call_with_time_limit(0.02, ( repeat, fail )),
              call_with_time_limit(0.02, ( call_with_time_limit(1000, true), sleep(1000) )),
              call_with_time_limit(1000, member(_, [a, b])),
              call_with_time_limit(1000, fail),
              call_with_time_limit(1000, throw(up))
            ], Outcomes),
    write(Outcomes), nl.
