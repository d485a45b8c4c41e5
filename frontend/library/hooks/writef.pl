% All of `writef`'s directives and escapes.
:- module(full_writef, [writef/1, writef/2]).

writef(Template) :- writef(Template, []).

writef(Template, Arguments) :- string_codes(Template, Codes), emit(Codes, Arguments).

emit([], _).
emit([Code|Codes], Arguments) :-
    (   Code =:= 0'%, directive(Arguments, Others, Codes, Rest) -> emit(Rest, Others)
    ;   Code =:= 0'\\, escape(Meant, Codes, Rest) -> put_code(Meant), emit(Rest, Arguments)
    ;   put_code(Code), emit(Codes, Arguments)
    ).

directive([Term|Others], Others) --> "w", { write(Term) }.
directive([Term|Others], Others) --> "d", { write_term(Term, [quoted(true), ignore_ops(true)]) }.
directive([Term|Others], Others) --> "q", { writeq(Term) }.
directive([Term|Others], Others) --> "p", { user:print(Term) }.
directive([Text|Others], Others) --> "s", { is_list(Text), format('~s', [Text]) }.
directive([Code|Others], Others) --> "n", { put_code(Code) }.
directive([Term, Times|Others], Others) --> "r", { forall(between(1, Times, _), write(Term)) }.
directive(Others, Others) --> "f", { flush_output }.
directive([Term|Others], Others) -->
    digits(3, [Digit|Digits]), [Side],
    {   number_codes(Width, [Digit|Digits]), format(atom(Text), '~w', [Term]), atom_length(Text, Length),
        margins(Side, Width - Length, Before, After),
        tab(Before), write(Text), tab(After)
    }.

% A text that fills its column still has a blank on each side that is padded.
margins(Side, Room, 0, max(1, Room)) :- memberchk(Side, "lL").
margins(Side, Room, max(1, Room), 0) :- memberchk(Side, "rR").
margins(Side, Room, max(1, Room // 2), max(1, Room - Room // 2)) :- memberchk(Side, "cC").

escape(Code) --> [Letter], { memberchk(Letter-Code, [0'n-10, 0'l-10, 0'r-10, 0't-9, 0'%-0'%, 0'\\ - 0'\\]) }.
escape(Code) --> digits(3, [Digit|Digits]), { number_codes(Code, [Digit|Digits]) }.

digits(Most, [Digit|Digits]) -->
    { Most > 0 }, [Digit], { code_type(Digit, digit) }, !, { Fewer is Most - 1 }, digits(Fewer, Digits).
digits(_, []) --> [].
