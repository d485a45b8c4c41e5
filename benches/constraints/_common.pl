% What the models share, in standard Prolog.

:- initialization(main).

show(Answer) :- write(Answer), nl.

show_count(Goal) :- findall(x, Goal, Solutions), length(Solutions, Count), show(Count).

variables(Count, Low, High, Variables) :- length(Variables, Count), domain(Variables, Low, High).

% The expression for a sum.
total([Term|Terms], Sum) :- total(Terms, Term, Sum).

total([], Sum, Sum).
total([Term|Terms], Before, Sum) :- total(Terms, Before + Term, Sum).

weighted(Weights, Variables, Sum) :- maplist(product, Weights, Variables, Terms), total(Terms, Sum).

product(Weight, Variable, Weight * Variable).

% Numbers from 1 to Most that look random, and are the same on every system.
noise(Seed, Count, Most, Numbers) :- length(Numbers, Count), noise_from(Numbers, Seed, Most).

noise_from([], _, _).
noise_from([Number|Numbers], Seed, Most) :-
    Next is (Seed * 1103 + 12345) mod 65521,
    Number is Next // 7 mod Most + 1,
    noise_from(Numbers, Next, Most).

% Calls a closure on each two items of a list, the earlier one first.
each_pair([], _).
each_pair([First|Rest], Closure) :- with_each(Rest, First, Closure), each_pair(Rest, Closure).

with_each([], _, _).
with_each([Second|Rest], First, Closure) :- call(Closure, First, Second), with_each(Rest, First, Closure).

numbered([], _, []).
numbered([Item|Items], Number, [Number-Item|Pairs]) :- Next is Number + 1, numbered(Items, Next, Pairs).

columns([[]|_], []) :- !.
columns(Rows, [Column|Columns]) :- maplist(first_rest, Rows, Column, Rests), columns(Rests, Columns).

first_rest([First|Rest], First, Rest).

joined([], []).
joined([List|Lists], All) :- append(List, Rest, All), joined(Lists, Rest).
