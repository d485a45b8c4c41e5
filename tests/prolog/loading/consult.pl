% A file loaded at run time has its modules, directives and grammar rules too.
% stdout: colours loaded
% stdout: 16
% stdout: [7]
% stdout: user(x)
% stdout: shapes(x)
% stdout: user(x)
% stdout: [2]
% stdout: existence_error(source_sink,nowhere)
show(X) :- write(user(X)), nl.

main :-
    consult('parts/colours'),
    use_module('parts/shapes'),
    ensure_loaded('parts/colours'),
    area(square(4), A), write(A), nl,
    phrase(digits(Ds), "7"), write(Ds), nl,
    Twice = twice, call(Twice, user:show, x),
    consult('parts/size'), consult('parts/size'), findall(S, size(S), Sizes), write(Sizes), nl,
    catch(consult(nowhere), error(E, _), ( write(E), nl )).
