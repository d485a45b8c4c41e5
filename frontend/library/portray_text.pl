% library(portray_text): has print/1 and ~p show a list of codes as text between back quotes.
:- module(portray_text, [portray_text/1, set_portray_text/2]).
:- autoloaded.

:- dynamic setting/2.

portray_text(IsOn) :-
    must_be(boolean, IsOn),
    Hook = (user:portray(Term) :- portray_text:as_text(Term)),
    ignore(retract(Hook)),
    ( IsOn == true -> assertz(Hook) ; true ).

set_portray_text(Name, Value) :-
    must_be(oneof([enabled, min_length, ellipsis]), Name),
    (   Name == enabled -> portray_text(Value)
    ;   must_be(nonneg, Value), retractall(setting(Name, _)), assertz(setting(Name, Value))
    ).

as_text(Codes) :-
    is_list(Codes), length(Codes, Length),
    ( setting(min_length, Least) -> true ; Least = 3 ), Length >= Least,
    maplist(is_text, Codes),
    ( setting(ellipsis, Most) -> true ; Most = 30 ),
    (   Length > Most, Kept is Most - 5, Kept > 0, length(Front, Kept), length(Back, 5),
        append(Front, _, Codes), append(_, Back, Codes)
    ->  append([Front, "...", Back], Shown)
    ;   Shown = Codes
    ),
    put_char('`'), maplist(put_text, Shown), put_char('`').

is_text(Code) :- integer(Code), ( between(32, 126, Code) -> true ; memberchk(Code, [9, 10, 13]) ).

put_text(Code) :-
    (   memberchk(Code-Letter, [9-t, 10-n, 13-r, 92-(\), 96-'`']) -> put_char(\), put_char(Letter)
    ;   put_code(Code)
    ).
