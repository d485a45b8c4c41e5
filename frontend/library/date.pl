% library(date): the parts of a date, and dates as text.
:- module(date, [date_time_value/3, day_of_the_week/2, day_of_the_year/2, parse_time/2, parse_time/3]).
:- autoloaded.
:- use_module(library(stamps)).

date_time_value(year, date(Year, _, _, _, _, _, _, _, _), Year).
date_time_value(month, date(_, Month, _, _, _, _, _, _, _), Month).
date_time_value(day, date(_, _, Day, _, _, _, _, _, _), Day).
date_time_value(hour, date(_, _, _, Hour, _, _, _, _, _), Hour).
date_time_value(minute, date(_, _, _, _, Minute, _, _, _, _), Minute).
date_time_value(second, date(_, _, _, _, _, Second, _, _, _), Second).
date_time_value(utc_offset, date(_, _, _, _, _, _, Offset, _, _), Offset).
date_time_value(time_zone, date(_, _, _, _, _, _, _, Zone, _), Zone) :- Zone \== (-).
date_time_value(daylight_saving, date(_, _, _, _, _, _, _, _, IsSummer), IsSummer) :- IsSummer \== (-).
date_time_value(date, date(Year, Month, Day, _, _, _, _, _, _), date(Year, Month, Day)).
date_time_value(time, date(_, _, _, Hour, Minute, Second, _, _, _), time(Hour, Minute, Second)).

% Monday is 1.
day_of_the_week(date(Year, Month, Day), Number) :- days(Year, Month, Day, Days), Number is (Days + 3) mod 7 + 1.

day_of_the_year(date(Year, Month, Day), Number) :-
    days(Year, Month, Day, Days), days(Year, 1, 0, Before), Number is Days - Before.

days(Year, Month, Day, Days) :-
    date_time_stamp(date(Year, Month, Day, 0, 0, 0, 0, -, -), Stamp), Days is round(Stamp) div 86400.

parse_time(Text, Stamp) :- parse_time(Text, _, Stamp).

parse_time(Text, Format, Stamp) :-
    string_codes(Text, Codes),
    once(written(Format, Date, Codes, [])),
    date_time_stamp(Date, Stamp).

written(iso_8601, date(Year, Month, Day, Hour, Minute, Second, Offset, _, _)) -->
    figure(4, 0, 9999, Year), day(Year, Month, Day),
    (   ( "T" ; " " ), clock(Hour, Minute, Second), zone(Offset)
    ;   { Hour = 0, Minute = 0, Second = 0, Offset = 0 }
    ).
written(rfc_1123, date(Year, Month, Day, Hour, Minute, Second, Offset, _, _)) -->
    [_, _, _], ", ", ( figure(2, 1, 31, Day) ; figure(1, 1, 9, Day) ), " ", month(Month), " ",
    figure(4, 0, 9999, Year), " ", clock(Hour, Minute, Second), " ", ( "GMT", { Offset = 0 } ; zone(Offset) ).

day(_, Month, Day) --> maybe(0'-), figure(2, 1, 12, Month), maybe(0'-), figure(2, 1, 31, Day).
day(_, 1, Day) --> maybe(0'-), figure(3, 1, 366, Day).
day(_, Month, 1) --> "-", figure(2, 1, 12, Month).
% The fourth of January is in the first week.
day(Year, 1, Day) -->
    maybe(0'-), "W", figure(2, 1, 53, Week), maybe(0'-), figure(1, 1, 7, Weekday),
    { day_of_the_week(date(Year, 1, 4), Fourth), Day is 4 - Fourth + 7 * (Week - 1) + Weekday }.

clock(Hour, Minute, Second) -->
    figure(2, 0, 24, Hour),
    (   maybe(0':), figure(2, 0, 59, Minute)
    ->  ( maybe(0':), figure(2, 0, 60, Whole) -> fraction(Whole, Second) ; { Second = 0 } )
    ;   { Minute = 0, Second = 0 }
    ).

fraction(Whole, Second) -->
    (   ( "." ; "," ), digits([D|Ds]) -> { number_codes(Part, [0'0, 0'., D|Ds]), Second is Whole + Part }
    ;   { Second = Whole }
    ).

% With none, the time is local.
zone(0) --> "Z".
zone(Offset) -->
    ( "+", { Sign = -1 } ; "-", { Sign = 1 } ),
    figure(2, 0, 24, Hours), ( maybe(0':), figure(2, 0, 59, Minutes) ; { Minutes = 0 } ),
    { Offset is Sign * (Hours * 3600 + Minutes * 60) }.
zone(_) --> [].

month(Month) -->
    [A, B, C],
    { atom_codes(Name, [A, B, C]),
      nth1(Month, ['Jan', 'Feb', 'Mar', 'Apr', 'May', 'Jun', 'Jul', 'Aug', 'Sep', 'Oct', 'Nov', 'Dec'], Name) }.

maybe(Code) --> ( [Code] -> [] ; [] ).

figure(Width, Low, High, Value) -->
    { length(Codes, Width) }, digits(Codes), { number_codes(Value, Codes), between(Low, High, Value) }.

digits([Code|Codes]) --> [Code], { code_type(Code, digit) }, digits(Codes).
digits([]) --> [].
