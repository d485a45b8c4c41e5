% library(arithmetic): the compiler acts on the directive arithmetic_function/1, so nothing is left to do here.
:- module(arithmetic, [arithmetic_function/1]).
:- autoloaded.

arithmetic_function(Function) :-
    throw(error(permission_error(declare, arithmetic_function, Function),
                context(arithmetic_function/1, 'it must be a directive of a file that is compiled in'))).
