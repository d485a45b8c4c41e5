% A module with the name of a bundled library, and with one of that library's predicates.
:- module(date, [today/1]).

today(Day) :- day_of_the_week(now, Day).

day_of_the_week(now, Day) :- calendar(Day).
