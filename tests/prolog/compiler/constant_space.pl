% Loops that must leave no frame and no choice point: a million turns of each would not fit the limit.
% env: TERCET_STACK_LIMIT=16M
% skip: interpret stress
% stdout: guards(0)
% stdout: guard_before_constant(done)
% stdout: second_argument(1000000)
% stdout: inside_structure(1000000)
% stdout: swapped_outputs(a,b)
% stdout: wrapped_output(1)
% stdout: float_sum(500000.0)
% stdout: variable_first(ok)

guards(N, R) :- N > 0, M is N - 1, guards(M, R).
guards(N, N) :- N =< 0.

guard_before_constant(N, R) :- N > 0, M is N - 1, guard_before_constant(M, R).
guard_before_constant(0, done).

next(N, State) :- ( N < 1000000 -> State = more ; State = stop ).

second_argument(N, more, R) :- M is N + 1, next(M, State), second_argument(M, State, R).
second_argument(N, stop, N).

inside_structure(at(more, N), R) :- M is N + 1, next(M, State), inside_structure(at(State, M), R).
inside_structure(at(stop, N), N).

swapped_outputs(0, a, b) :- !.
swapped_outputs(N, X, Y) :- M is N - 1, swapped_outputs(M, Y, X).

wrapped_output(0, 0) :- !.
wrapped_output(N, R) :- M is N - 1, ( M =:= 999999 -> R = 1 ; true ), wrapped_output(M, _).

float_sum(N, S0, S) :- N > 0, S1 is S0 + 0.5, M is N - 1, float_sum(M, S1, S).
float_sum(0, S, S).

variable_first(State, N) :- nonvar(State), State \== stop, M is N + 1, next(M, Next), variable_first(Next, M).
variable_first(stop, _).

show(Term) :- write(Term), nl.

main :-
    guards(1000000, A), show(guards(A)),
    guard_before_constant(1000000, B), show(guard_before_constant(B)),
    second_argument(0, more, C), show(second_argument(C)),
    inside_structure(at(more, 0), D), show(inside_structure(D)),
    swapped_outputs(1000000, E, F), show(swapped_outputs(E, F)),
    wrapped_output(1000000, G), show(wrapped_output(G)),
    float_sum(1000000, 0, H), show(float_sum(H)),
    variable_first(more, 0), show(variable_first(ok)).

:- initialization(main).
