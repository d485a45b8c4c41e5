% `format`, `print` and `write_term` for a program that has hooks: `portray/1`, `format_predicate/2` or `~@`.
% Each hook is run here, and what is left goes to the built-in.
:- module(output_hooks, [format/1, format/2, format/3, print/1, print/2, write_term/2, write_term/3,
                         format_predicate/2, current_format_predicate/2]).

% The caller's module comes with the template, since `a:b` may be the argument that is to be written.
:- meta_predicate format(:), format(:, +), format(+, :, +), write_term(+, :), write_term(+, +, :).
:- meta_predicate format_predicate(+, :), current_format_predicate(?, :).
:- dynamic directive/4.

print(Term) :- current_output(Stream), print(Stream, Term).

print(Stream, Term) :- write_term(Stream, Term, [portray(true), numbervars(true), quoted(true)]).

write_term(Term, Options) :- current_output(Stream), write_term(Stream, Term, Options).

write_term(Stream, Term, Qualified) :-
    '$strip_module'(Qualified, Module, Options),
    (   is_list(Options), acyclic_term(Term), hook(Options, Module, Hook, Others)
    ->  (   portrays_at(Hook, Term), with_stream(Stream, run_hook(Hook, Term))
        ->  finish(Stream, Options)
        ;   portray_inside(Term, Hook, Shown), system:write_term(Stream, Shown, ['$verbatim'(true)|Others])
        )
    ;   system:write_term(Stream, Term, Options)
    ).

finish(Stream, Options) :-
    findall(Option, ( member(Option, [fullstop(true), nl(true)]), memberchk(Option, Options) ), Ending),
    system:write_term(Stream, '', Ending).

% Hook is hook(Goal, Where): Goal is `portray` or Closure-Options, and it sees all terms or only streams.
hook(Options, Module, hook(Goal, Where), Others) :-
    all_bound(Options),
    (   select(portray_goal(Closure), Options, Others) -> Goal = (Module:Closure)-Others
    ;   Goal = portray, Others = Options
    ),
    (   ( memberchk(portray(true), Options) ; memberchk(portrayed(true), Options) ) -> Where = all
    ;   memberchk(blobs(portray), Options) -> Where = streams
    ;   Goal \== portray, Where = all
    ).

all_bound([]).
all_bound([Option|Options]) :- nonvar(Option), all_bound(Options).

portrays_at(hook(_, Where), Term) :- nonvar(Term), ( Where == all -> true ; compound(Term), is_stream(Term) ).

run_hook(hook(Goal, _), Term) :-
    \+ \+ ( Goal = Closure-Options -> call(Closure, Term, Options) ; portrayed(Term) ).

% The hook need not be defined, so the compiler is not shown a call of it.
portrayed(Term) :- '$predicate'(user:portray(_), _, _, _), Goal =.. [portray, Term], call(user:Goal).

portray_term(Hook, Term, Shown) :-
    (   portrays_at(Hook, Term), with_output_to(atom(Text), run_hook(Hook, Term)) -> Shown = '$TEXT'(Text)
    ;   portray_inside(Term, Hook, Shown)
    ).

% The hook sees a list and its elements, but not its tails.
portray_inside(Term, Hook, Shown) :-
    (   \+ compound(Term) -> Shown = Term
    ;   Term = [Head|Tail]
    ->  Shown = [First|Rest], portray_term(Hook, Head, First),
        (   nonvar(Tail), ( Tail = [_|_] ; Tail == [] ) -> portray_inside(Tail, Hook, Rest)
        ;   portray_term(Hook, Tail, Rest)
        )
    ;   Term = '$VAR'(_) -> Shown = Term
    ;   compound_name_arguments(Term, Name, Arguments),
        maplist(portray_term(Hook), Arguments, Changed),
        compound_name_arguments(Shown, Name, Changed)
    ).

:- meta_predicate with_stream(+, 0).
with_stream(Stream, Goal) :-
    current_output(Before),
    setup_call_cleanup(set_output(Stream), once(Goal), set_output(Before)).

format_predicate(Letter, Qualified) :-
    '$strip_module'(Qualified, Module, Head),
    ( integer(Letter) -> Code = Letter ; char_code(Letter, Code) ),
    must_be(callable, Head),
    functor(Head, Name, Arity),
    ( Arity > 0 -> true ; domain_error(format_predicate, Head) ),
    retractall(directive(Code, _, _, _)),
    assertz(directive(Code, Module, Name, Arity)).

current_format_predicate(Code, Qualified) :-
    '$strip_module'(Qualified, _, Head),
    directive(Code, _, Name, Arity),
    functor(Head, Name, Arity).

format(Template) :- format(Template, []).

format(Template, Arguments) :- current_output(Stream), format(Stream, Template, Arguments).

format(Sink, Qualified, Written) :-
    '$strip_module'(Qualified, Caller, Template),
    (   '$dialect_has'(extended_writing) -> '$strip_module'(Caller:Written, Module, Given)
    ;   Module = Caller, Given = Written
    ),
    ( is_list(Given) -> Arguments = Given ; Arguments = [Given] ),
    (   template_codes(Template, Codes), pieces(Codes, Module, Arguments, Pieces), memberchk(hook(_), Pieces)
    ->  (   compound(Sink), \+ is_stream(Sink) -> with_output_to(Sink, emit(Pieces))
        ;   with_stream(Sink, emit(Pieces))
        )
    ;   system:format(Sink, Template, Given)
    ).

template_codes(Template, Codes) :-
    ground(Template),
    ( Template == [] -> Codes = [] ; ( atomic(Template) ; is_list(Template) ) -> string_codes(Template, Codes) ).

% Each piece is hook(Goal), or plain(Codes, Arguments) for the built-in, which also reports what is wrong.
pieces(Codes, Module, Arguments, [plain(Plain, Taken)|Pieces]) :-
    plain(Codes, Module, Arguments, Plain, Taken, Pieces).

plain([], _, Arguments, [], Arguments, []).
plain([Code|Codes], Module, Arguments, Plain, Taken, Pieces) :-
    (   Code =\= 0'~ -> Plain = [Code|More], plain(Codes, Module, Arguments, More, Taken, Pieces)
    ;   count(Codes, Count, Counted, Prefix, [Letter|Rest]), append(Counted, Left, Arguments)
    ->  (   hook_goal(Letter, Count, Module, Left, Goal, Others)
        ->  Plain = [], Taken = [], Pieces = [hook(Goal)|Later], pieces(Rest, Module, Others, Later)
        ;   append([Code|Prefix], [Letter|More], Plain),
            ( takes(Letter, Own), append(Own, Others, Left) -> true ; Own = [], Others = Left ),
            append(Counted, Own, Used), append(Used, Last, Taken),
            plain(Rest, Module, Others, More, Last, Pieces)
        )
    ;   Plain = [Code|Codes], Taken = Arguments, Pieces = []
    ).

% What stands between a tilde and its letter: the number, the arguments that it takes, and its text.
count([0'*|Rest], Count, [Count], "*", Rest) :- !.
count([0'`, Code|Rest], Code, [], [0'`, Code], Rest) :- !.
count(Codes, Count, [], Prefix, Rest) :-
    digits(Codes, Digits, After),
    ( Digits == [] -> Count = default ; number_codes(Count, Digits) ),
    ( After = [0':|Rest] -> append(Digits, ":", Prefix) ; Prefix = Digits, Rest = After ).

digits([Code|Codes], [Code|Digits], Rest) :- Code >= 0'0, Code =< 0'9, !, digits(Codes, Digits, Rest).
digits(Rest, [], Rest).

takes(Letter, Own) :- ( memberchk(Letter, "~nNt|+") -> Own = [] ; Own = [_] ).

hook_goal(Letter, Count, _, Arguments, Module:Goal, Others) :-
    directive(Letter, Module, Name, Arity), !,
    Wanted is Arity - 1, length(Own, Wanted),
    ( append(Own, Others, Arguments) -> true ; throw(error(format('not enough arguments'), _)) ),
    Goal =.. [Name, Count|Own].
hook_goal(0'@, _, Module, [Goal|Others], Module:Goal, Others).
hook_goal(0'p, _, _, [Term|Others], print(Term), Others).
hook_goal(0'W, _, Module, [Term, Options|Others], write_term(Term, Module:Options), Others).

% A column is padded only once its text is known, so then the hooks' output is gathered first.
emit(Pieces) :-
    (   member(plain(Codes, _), Pieces), append(_, [0'~|After], Codes), count(After, _, _, _, [Letter|_]),
        memberchk(Letter, "|+")
    ->  gather(Pieces, Template, Arguments), system:format(Template, Arguments)
    ;   maplist(emit_piece, Pieces)
    ).

emit_piece(plain(Codes, Arguments)) :- system:format(Codes, Arguments).
emit_piece(hook(Goal)) :- \+ \+ call(Goal).

gather([], [], []).
gather([Piece|Pieces], Template, Arguments) :-
    (   Piece = plain(Codes, Own) -> true
    ;   with_output_to(atom(Text), emit_piece(Piece)), Codes = "~w", Own = [Text]
    ),
    append(Codes, Rest, Template), append(Own, Others, Arguments),
    gather(Pieces, Rest, Others).
