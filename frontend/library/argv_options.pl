% The rest of library(main), whose main/0 the compiler makes: options on the command line.
%
% A module describes its options with opt_type(Flag, Name, Type), opt_help(Name, Text) and opt_meta(Name, Text).
:- module(prolog_main, [argv_options/3, argv_options/4, argv_usage/1]).
:- autoloaded.
:- use_module(library(file_access)).
:- use_module(library(option)).

:- meta_predicate argv_options(:, -, -), argv_options(:, -, -, +), argv_usage(:).

argv_options(Arguments, Positional, Options) :- argv_options(Arguments, Positional, Options, [on_error(halt(1))]).

argv_options(Qualified, Positional, Options, How) :-
    strip_module(Qualified, Module, Arguments),
    must_be(list, Arguments),
    (   \+ has(Module, opt_type(_, _, _)) -> untyped(Arguments, Plain, Found)
    ;   Arguments = [Only], memberchk(Only-Flag, ['-h'-h, '-?'-(?), '--help'-help]), \+ type(Module, Flag, _, _)
    ->  argv_usage(Module:debug), halt(0)
    ;   option(options_after_arguments(GoesOn), How, true),
        catch(typed(Arguments, Module, GoesOn, Plain, Found), error(opt_error(Problem), _), refuse(Problem, How))
    ),
    Positional = Plain, Options = Found.

has(Module, Fact) :- functor(Fact, Name, Arity), current_predicate(Module:Name/Arity), call(Module:Fact).

untyped([], [], []).
untyped([Argument|Arguments], Plain, Options) :-
    (   Argument == '--' -> Plain = Arguments, Options = []
    ;   atom_concat('--', Long, Argument)
    ->  (   assignment(Long, Flag, Text) -> ( atom_number(Text, Value) -> true ; Value = Text )
        ;   atom_concat('no-', Flag, Long) -> Value = false
        ;   Flag = Long, Value = true
        ),
        respelt(Flag, -, '_', Name), Option =.. [Name, Value],
        Options = [Option|More], untyped(Arguments, Plain, More)
    ;   Plain = [Argument|More], untyped(Arguments, More, Options)
    ).

assignment(Long, Flag, Text) :-
    once(sub_atom(Long, Before, 1, After, =)), sub_atom(Long, 0, Before, _, Flag), sub_atom(Long, _, After, 0, Text).

respelt(Atom, Old, New, Changed) :- atomic_list_concat(Parts, Old, Atom), atomic_list_concat(Parts, New, Changed).

type(Module, Flag, Name, Type) :- respelt(Flag, -, '_', Key), once(has(Module, opt_type(Key, Name, Type))).

typed([], _, _, [], []).
typed([Argument|Arguments], Module, GoesOn, Plain, Options) :-
    (   Argument == '--' -> Plain = Arguments, Options = []
    ;   atom_concat('--', Long, Argument)
    ->  long(Long, Module, Arguments, Rest, Name, Value), Option =.. [Name, Value], Options = [Option|More],
        typed(Rest, Module, GoesOn, Plain, More)
    ;   atom_chars(Argument, [-, First|Flags])
    ->  short([First|Flags], Module, Arguments, Rest, Options, More), typed(Rest, Module, GoesOn, Plain, More)
    ;   GoesOn == false -> Plain = [Argument|Arguments], Options = []
    ;   Plain = [Argument|More], typed(Arguments, Module, GoesOn, More, Options)
    ).

long(Long, Module, Arguments, Rest, Name, Value) :-
    (   assignment(Long, Flag, Text)
    ->  known(Module, Flag, Name, Type), value(Type, Long, Text, Value), Rest = Arguments
    ;   \+ type(Module, Long, _, _), member(No, ['no-', no_, no]), atom_concat(No, Flag, Long),
        type(Module, Flag, Name, Type), switch(Type, On)
    ->  opposite(On, Value), Rest = Arguments
    ;   known(Module, Long, Name, Type),
        ( switch(Type, Value) -> Rest = Arguments ; next_value(Arguments, Type, Long, Value, Rest) )
    ).

short([], _, Rest, Rest, Options, Options).
short([Flag|Flags], Module, Arguments, Rest, [Option|Options], More) :-
    known(Module, Flag, Name, Type),
    Option =.. [Name, Value],
    (   switch(Type, Value) -> short(Flags, Module, Arguments, Rest, Options, More)
    ;   Flags == [] -> next_value(Arguments, Type, Flag, Value, Rest), Options = More
    ;   atom_chars(Text, Flags), value(Type, Flag, Text, Value), Rest = Arguments, Options = More
    ).

known(Module, Flag, Name, Type) :-
    ( type(Module, Flag, Name, Type) -> true ; respelt(Flag, -, '_', Key), problem(unknown_option(Module:Key)) ).

problem(Problem) :- throw(error(opt_error(Problem), _)).

switch(boolean, true).
switch(boolean(Value), Value).

opposite(true, false).
opposite(false, true).

next_value([], Type, Flag, _, _) :- problem(missing_value(Flag, Type)).
next_value([Text|Rest], Type, Flag, Value, Rest) :- value(Type, Flag, Text, Value).

value(Type, Flag, Text, Value) :-
    ( converted(Type, Text, Found) -> Value = Found ; problem(value_type(Flag, Type, Text)) ).

converted('|'(A, B), Text, Value) :- ( converted(A, Text, Value) ; converted(B, Text, Value) ).
converted((A ; B), Text, Value) :- converted('|'(A, B), Text, Value).
converted(boolean, Text, Value) :-
    downcase_atom(Text, Word), memberchk(Word-Value, [true-true, on-true, '1'-true, false-false, off-false, '0'-false]).
converted(boolean(_), Text, Value) :- converted(boolean, Text, Value).
converted(number, Text, Value) :- atom_number(Text, Value).
converted(integer, Text, Value) :- atom_number(Text, Value), integer(Value).
converted(nonneg, Text, Value) :- converted(integer, Text, Value), Value >= 0.
converted(natural, Text, Value) :- converted(integer, Text, Value), Value >= 1.
converted(float, Text, Value) :- atom_number(Text, Number), Value is float(Number).
converted(between(Low, High), Text, Value) :-
    ( ( float(Low) ; float(High) ) -> converted(float, Text, Value) ; converted(integer, Text, Value) ),
    Value >= Low, Value =< High.
converted(atom, Text, Text).
converted(oneof(Atoms), Text, Text) :- memberchk(Text, Atoms).
converted(string, Text, String) :- atom_string(Text, String).
converted(file, Text, Text).
converted(file(Access), Text, Text) :- ( Text == (-) -> true ; access_file(Text, Access) ).
converted(directory, Text, Text).
converted(directory(Access), Text, Text) :- exists_directory(Text), access_file(Text, Access).
converted(term, Text, Term) :- term_to_atom(Term, Text).
converted(term(Options), Text, Value) :-
    read_term_from_atom(Text, Term, Options),
    ( option(variable_names(Names), Options) -> Value = Term-Names ; Value = Term ).

refuse(Problem, How) :-
    (   option(on_error(halt(Status)), How)
    ->  wording(Problem, Format, Arguments), print_message(error, format(Format, Arguments)), halt(Status)
    ;   problem(Problem)
    ).

wording(unknown_option(_:Flag), 'unknown option ~w (-h for help)', [Text]) :- dashed(Flag, Text).
wording(missing_value(Flag, Type), 'the option ~w needs a value of type ~p', [Text, Type]) :- dashed(Flag, Text).
wording(value_type(Flag, Type, Found), 'the option ~w needs a value of type ~p, not ~w', [Text, Type, Found]) :-
    dashed(Flag, Text).

dashed(Flag, Text) :- ( atom_length(Flag, 1) -> atom_concat(-, Flag, Text) ; atom_concat(--, Flag, Text) ).

% On standard error.
argv_usage(Qualified) :-
    strip_module(Qualified, Module, _),
    forall(has(Module, opt_help(help(header), Header)), say(Header)),
    ( current_prolog_flag(argv, [Program|_]) -> true ; Program = program ),
    ( has(Module, opt_help(help(usage), Usage)) -> true ; Usage = ' [options]' ),
    text(Usage, Rest),
    format(user_error, 'Usage: ~w~w~n~nOptions:~n', [Program, Rest]),
    findall(Name, has(Module, opt_type(_, Name, _)), Mentioned), list_to_set(Mentioned, Names),
    maplist(usage_row(Module), Names, Own),
    ( memberchk(help, Names) -> Rows = Own ; Rows = ['-h, -?, --help'-'Show this help message and exit'|Own] ),
    aggregate_all(max(Length), ( member(Flags-_, Rows), atom_length(Flags, Length) ), Widest),
    Column is Widest + 1,
    forall(member(Flags-Help, Rows), format(user_error, '~w~t~*|~w~n', [Flags, Column, Help])),
    forall(has(Module, opt_help(help(footer), Footer)), say(Footer)).

say(Help) :- text(Help, Text), format(user_error, '~w~n', [Text]).

text(Help, Text) :-
    (   Help = Format-Arguments -> format(atom(Text), Format, Arguments)
    ;   Help == nl -> Text = '\n'
    ;   catch(text_to_string(Help, Text), error(_, _), fail) -> true
    ;   is_list(Help) -> maplist(text, Help, Parts), atomic_list_concat(Parts, Text)
    ;   format(atom(Text), '~w', [Help])
    ).

usage_row(Module, Name, Flags-Help) :-
    findall(Length-Text, ( has(Module, opt_type(Flag, Name, Type)), atom_length(Flag, Length),
                           usage_flag(Module, Flag, Name, Type, Text) ), Pairs),
    keysort(Pairs, Sorted), pairs_values(Sorted, Texts), atomic_list_concat(Texts, ', ', Flags),
    ( has(Module, opt_help(Name, Written)) -> text(Written, Help) ; Help = '' ).

usage_flag(Module, Flag, Name, Type, Text) :-
    dashed(Flag, Dashed),
    (   switch(Type, _) -> Text = Dashed
    ;   ( has(Module, opt_meta(Name, Given)) -> text(Given, Meta) ; functor(Type, Kind, _), upcase_atom(Kind, Meta) ),
        ( atom_length(Flag, 1) -> Between = ' ' ; Between = (=) ),
        atomic_list_concat([Dashed, Between, Meta], Text)
    ).
