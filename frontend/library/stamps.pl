% Time stamps and dates, which SWI-Prolog has built in. A stamp is the seconds since 1970 began at Greenwich. A date is
% date(Year, Month, Day, Hour, Minute, Second, Offset, Zone, IsSummer), where Offset is the seconds west of Greenwich.
:- module(stamps, [stamp_date_time/3, date_time_stamp/2, format_time/3, format_time/4]).
:- autoloaded.

stamp_date_time(Stamp, Date, Zone) :-
    must_be(number, Stamp),
    Whole is floor(Stamp),
    (   Zone = local -> '$local_zone'(Whole, Offset, Name, IsSummer)
    ;   Zone == 'UTC' -> Offset = 0, Name = Zone, IsSummer = (-)
    ;   integer(Zone) -> Offset = Zone, Name = (-), IsSummer = (-)
    ;   domain_error(timezone, Zone)
    ),
    date_at(Stamp, Offset, Name, IsSummer, Date).

date_at(Stamp, Offset, Name, IsSummer, date(Year, Month, Day, Hour, Minute, Second, Offset, Name, IsSummer)) :-
    Whole is floor(Stamp), Local is Whole - Offset, Days is Local div 86400,
    civil(Days, Year, Month, Day),
    Hour is Local mod 86400 // 3600, Minute is Local mod 3600 // 60, Second is float(Local mod 60 + (Stamp - Whole)).

% Days since 1970. Years are counted from March here, so that a leap day comes last. A month or a day may overflow.
days(Year, Month, Day, Days) :-
    Y is Year + (Month - 3) div 12, M is (Month - 3) mod 12,
    Days is 365 * Y + Y div 4 - Y div 100 + Y div 400 + (153 * M + 2) // 5 + Day - 719469.

civil(Days, Year, Month, Day) :-
    Guess is (Days + 719468) * 400 div 146097 + 1,
    once(( between(0, 2, Back), Y is Guess - Back, days(Y, 3, 1, March), March =< Days )),
    M is (5 * (Days - March) + 2) // 153,
    Year is Y + (M + 2) // 12, Month is (M + 2) mod 12 + 1, Day is Days - March - (153 * M + 2) // 5 + 1.

date_time_stamp(Date, Stamp) :-
    must_be(nonvar, Date),
    (   Date = date(Year, Month, Day) -> date_time_stamp(date(Year, Month, Day, 0, 0, 0, _, _, _), Stamp)
    ;   Date = date(Year, Month, Day, Hour, Minute, Second, Offset, Zone, IsSummer)
    ->  maplist(must_be(integer), [Year, Month, Day, Hour, Minute]), must_be(number, Second),
        days(Year, Month, Day, Days),
        Local is Days * 86400 + Hour * 3600 + Minute * 60 + Second,
        (   nonvar(Offset), Offset \== (-) -> must_be(integer, Offset), West = Offset
        ;   Zone == 'UTC' -> West = 0, ignore(Offset = 0), ignore(IsSummer = false)
        ;   Whole is floor(Local), '$local_zone'(Whole, Near, _, _),
            Guess is Whole + Near, '$local_zone'(Guess, West, Name, Summer),
            ignore(Offset = West), ignore(Zone = Name), ignore(IsSummer = Summer)
        ),
        Stamp is float(Local + West)
    ;   type_error(time, Date)
    ).

format_time(Sink, Format, Time, Locale) :-
    ( Locale == posix -> format_time(Sink, Format, Time) ; domain_error(locale, Locale) ).

format_time(Sink, Format, Time) :-
    (   number(Time) -> Stamp = Time, stamp_date_time(Stamp, Date, local)
    ;   copy_term(Time, Given), date_time_stamp(Given, Stamp),
        stamp_date_time(Stamp, Local, local), arg(8, Local, Here),
        (   Given = date(_, _, _, _, _, _, Offset, Zone, _), integer(Offset)
        ->  ( atom(Zone), Zone \== (-) -> Name = Zone ; Name = Here ), date_at(Stamp, Offset, Name, -, Date)
        ;   Date = Local
        )
    ),
    string_chars(Format, Chars),
    with_output_to(codes(Codes), put_time(Chars, Stamp, Date)),
    format(Sink, '~s', [Codes]).

put_time([], _, _).
put_time([Char|Chars], Stamp, Date) :-
    (   Char \== '%' -> put_char(Char), Rest = Chars
    ;   Chars = [:, z|Rest] -> put_offset(Date, :)
    ;   ( Chars = [f|Rest], Digits = 6 ; Chars = [Digit, f|Rest], char_type(Digit, digit(Digits)) )
    ->  Fraction is round((Stamp - floor(Stamp)) * 10 ^ Digits) mod 10 ^ Digits, padded(Fraction, Digits, 0'0)
    ;   Chars = [Letter|Rest], put_part(Letter, Stamp, Date) -> true
    ;   ( Chars = [Letter|_] -> atom_concat('%', Letter, Unknown) ; Unknown = '%' ),
        throw(error(existence_error(format, Unknown), context(format_time/3, _)))
    ),
    put_time(Rest, Stamp, Date).

put_part(Letter, Stamp, Date) :-
    Date = date(Year, Month, Day, _, _, _, _, _, _),
    days(Year, Month, Day, Days),
    (   shorthand(Letter, Format) -> atom_chars(Format, Chars), put_time(Chars, Stamp, Date)
    ;   figure(Letter, Date, Days, Expression, Width, Pad) -> Value is Expression, padded(Value, Width, Pad)
    ;   word(Letter, Date, Days, Word) -> write(Word)
    ;   Letter == s -> Seconds is round(Stamp), write(Seconds)
    ;   Letter == z -> put_offset(Date, '')
    ).

padded(Value, Width, Pad) :-
    number_codes(Value, Codes), length(Codes, Length), Missing is max(0, Width - Length),
    format('~*c~s', [Missing, Pad, Codes]).

put_offset(Date, Between) :-
    arg(7, Date, West), Hours is abs(West) // 3600, Minutes is abs(West) // 60 mod 60,
    ( West > 0 -> write(-) ; write(+) ), padded(Hours, 2, 0'0), write(Between), padded(Minutes, 2, 0'0).

shorthand(c, '%a %b %e %T %Y').
shorthand(+, '%c').
shorthand('D', '%m/%d/%y').
shorthand('F', '%Y-%m-%d').
shorthand(h, '%b').
shorthand(r, '%I:%M:%S %p').
shorthand('R', '%H:%M').
shorthand('T', '%H:%M:%S').
shorthand(x, '%D').
shorthand('X', '%T').

% The first day of 1970 was a Thursday.
figure('C', Date, _, Year div 100, 2, 0'0) :- arg(1, Date, Year).
figure('Y', Date, _, Year, 1, 0'0) :- arg(1, Date, Year).
figure(y, Date, _, Year mod 100, 2, 0'0) :- arg(1, Date, Year).
figure(m, Date, _, Month, 2, 0'0) :- arg(2, Date, Month).
figure(d, Date, _, Day, 2, 0'0) :- arg(3, Date, Day).
figure(e, Date, _, Day, 2, 32) :- arg(3, Date, Day).
figure('H', Date, _, Hour, 2, 0'0) :- arg(4, Date, Hour).
figure(k, Date, _, Hour, 2, 32) :- arg(4, Date, Hour).
figure('I', Date, _, (Hour + 11) mod 12 + 1, 2, 0'0) :- arg(4, Date, Hour).
figure(l, Date, _, (Hour + 11) mod 12 + 1, 2, 32) :- arg(4, Date, Hour).
figure('M', Date, _, Minute, 2, 0'0) :- arg(5, Date, Minute).
figure('S', Date, _, floor(Second), 2, 0'0) :- arg(6, Date, Second).
figure(u, _, Days, (Days + 3) mod 7 + 1, 1, 0'0).
figure(w, _, Days, (Days + 4) mod 7, 1, 0'0).
figure(j, _, Days, Past + 1, 3, 0'0) :- in_year(Days, _, Past).
figure('U', _, Days, (Past + 7 - (Days + 4) mod 7) // 7, 2, 0'0) :- in_year(Days, _, Past).
figure('W', _, Days, (Past + 7 - (Days + 3) mod 7) // 7, 2, 0'0) :- in_year(Days, _, Past).
figure('V', _, Days, Past // 7 + 1, 2, 0'0) :- thursday(Days, _, Past).
figure('G', _, Days, Year, 1, 0'0) :- thursday(Days, Year, _).
figure(g, _, Days, Year mod 100, 2, 0'0) :- thursday(Days, Year, _).

in_year(Days, Year, Past) :- civil(Days, Year, _, _), days(Year, 1, 1, First), Past is Days - First.

% In ISO 8601 a week belongs to the year of its Thursday.
thursday(Days, Year, Past) :- Thursday is Days - (Days + 3) mod 7 + 3, in_year(Thursday, Year, Past).

word('A', _, Days, Name) :-
    Place is Days mod 7,
    nth0(Place, ['Thursday', 'Friday', 'Saturday', 'Sunday', 'Monday', 'Tuesday', 'Wednesday'], Name).
word('B', Date, _, Name) :-
    arg(2, Date, Month),
    nth1(Month, ['January', 'February', 'March', 'April', 'May', 'June', 'July', 'August', 'September', 'October',
                 'November', 'December'], Name).
word(a, Date, Days, Short) :- word('A', Date, Days, Name), sub_atom(Name, 0, 3, _, Short).
word(b, Date, Days, Short) :- word('B', Date, Days, Name), sub_atom(Name, 0, 3, _, Short).
word(p, Date, _, Half) :- arg(4, Date, Hour), ( Hour < 12 -> Half = 'AM' ; Half = 'PM' ).
word('P', Date, _, Half) :- arg(4, Date, Hour), ( Hour < 12 -> Half = am ; Half = pm ).
word('Z', Date, _, Zone) :- arg(8, Date, Zone).
word(n, _, _, '\n').
word(t, _, _, '\t').
word('%', _, _, '%').
