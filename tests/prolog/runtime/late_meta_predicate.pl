% A closure keeps its caller's module, even if the meta-predicate is loaded only after the caller was compiled.
% stdout: compiled
% stdout: compiled
% stdout: asserted
% stdout: asserted

:- module(caller, []).

say(X) :- write(X), nl.

:- dynamic(asserted/0).
asserted :- twice(say, asserted).

main :-
    catch(asserted, error(existence_error(procedure, _), _), true),
    use_module('parts/repeater'),
    twice(say, compiled),
    asserted.

:- initialization(main).
