% Which lambdas see the variables of their clause depends on the libraries that were loaded before it.
% flags: --dialect swi
% warning: 22 does not see the value
% warning: 28 does not see the value
% warning: 31 does not see the value
% warning: 38 does not see the value
% stdout: before-n
% stdout: called-_
% stdout: autoloaded-n
% stdout: imported-_
% stdout: free-n
% stdout: parameter-1
% stdout: nested-_
% stdout: as_data-n
% stdout: too_few-n
% stdout: grammar-n
% stdout: with_macros-_
case(before, N, R) :- call([X]>>(X = N), R).

:- use_module(library(yall)).

case(called, N, R) :- call([X]>>(X = N), R).
case(autoloaded, N, R) :- maplist([X]>>(X = N), [R]).

:- use_module(library(apply), [maplist/2]).

% Those from here on are compiled, if it is plain that they are called.
case(imported, N, R) :- once(maplist([X]>>(X = N), [R])).
case(free, N, R) :- maplist({N}/[X]>>(X = N), [R]).
case(parameter, N, R) :- maplist({R}/[N]>>(R = N), [1]).
case(nested, N, R) :- maplist({N}/[X]>>maplist([Y]>>(Y = N), [X]), [R]).
case(as_data, N, R) :- Lambda = [X]>>(X = N), maplist(Lambda, [R]).
case(too_few, N, R) :- maplist([]>>(=(N)), [R]).
case(grammar, N, R) :- phrase(call([X, L, L]>>(X = N), R), []).

:- use_module(library(apply_macros)).

case(with_macros, N, R) :- phrase(call([X, L, L]>>(X = N), R), []).

main :- forall(case(Name, n, R), ( ignore(R = '_'), writeln(Name-R) )).
