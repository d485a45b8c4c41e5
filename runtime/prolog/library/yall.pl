% Lambdas: Parameters>>Body, or Free/Parameters>>Body. Each call works on a copy,
% which shares only the variables of Free.

:- meta_predicate '>>'(?, :).
'>>'(Parameters, Body) :- '$lambda'(Parameters, Body, []).

:- meta_predicate '>>'(?, :, ?).
'>>'(Parameters, Body, A) :- '$lambda'(Parameters, Body, [A]).

:- meta_predicate '>>'(?, :, ?, ?).
'>>'(Parameters, Body, A, B) :- '$lambda'(Parameters, Body, [A, B]).

:- meta_predicate '>>'(?, :, ?, ?, ?).
'>>'(Parameters, Body, A, B, C) :- '$lambda'(Parameters, Body, [A, B, C]).

:- meta_predicate '>>'(?, :, ?, ?, ?, ?).
'>>'(Parameters, Body, A, B, C, D) :- '$lambda'(Parameters, Body, [A, B, C, D]).

:- meta_predicate '>>'(?, :, ?, ?, ?, ?, ?).
'>>'(Parameters, Body, A, B, C, D, E) :- '$lambda'(Parameters, Body, [A, B, C, D, E]).

:- meta_predicate '>>'(?, :, ?, ?, ?, ?, ?, ?).
'>>'(Parameters, Body, A, B, C, D, E, F) :- '$lambda'(Parameters, Body, [A, B, C, D, E, F]).

% Free/Goal is a lambda with no parameters.
:- meta_predicate '/'(?, :).
'/'(Free, Goal) :- '$free_lambda'(Free, Goal, []).

:- meta_predicate '/'(?, :, ?).
'/'(Free, Goal, A) :- '$free_lambda'(Free, Goal, [A]).

:- meta_predicate '/'(?, :, ?, ?).
'/'(Free, Goal, A, B) :- '$free_lambda'(Free, Goal, [A, B]).

:- meta_predicate '/'(?, :, ?, ?, ?).
'/'(Free, Goal, A, B, C) :- '$free_lambda'(Free, Goal, [A, B, C]).

:- meta_predicate '/'(?, :, ?, ?, ?, ?).
'/'(Free, Goal, A, B, C, D) :- '$free_lambda'(Free, Goal, [A, B, C, D]).

'$free_lambda'(Free, Goal, Arguments) :-
    (   ( Free == {} ; nonvar(Free), Free = {_} ) -> '$lambda'(Free/[], Goal, Arguments)
    ;   type_error(lambda_free, Free)
    ).

'$lambda'(Parameters, Body, Arguments) :-
    (   nonvar(Parameters), Parameters = Free/List
    ->  copy_term_nat(Free/List>>Body, Free/Formals>>Goal)
    ;   copy_term_nat(Parameters>>Body, Formals>>Goal)
    ),
    must_be(list, Formals),
    '$bind_parameters'(Formals, Arguments, Parameters, Extra),
    apply(Goal, Extra).

'$bind_parameters'([], Extra, _, Extra).
'$bind_parameters'([Formal|Formals], Arguments, Parameters, Extra) :-
    (   Arguments = [Argument|Rest]
    ->  Formal = Argument, '$bind_parameters'(Formals, Rest, Parameters, Extra)
    ;   domain_error(lambda_parameters, Parameters)
    ).
