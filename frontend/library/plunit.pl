% library(plunit): runs the unit tests that the compiler has found. Reports go to standard error.
:- module(plunit, [begin_tests/1, begin_tests/2, end_tests/1, run_tests/0, run_tests/1, load_test_files/1,
                   set_test_options/1, current_test/5, current_test_unit/2, running_tests/0, test_report/1]).
:- autoloaded.

% unit(Unit, Module, Options) and test(Unit, Name, File:Line, Options, Goal), from the compiler.
:- dynamic unit/3, test/5.
% What became of each test of this run: passed, failed, blocked, skipped or fixme.
:- dynamic counted/1.
:- dynamic setting/1, running/1.

% The compiler acts on these as directives, so a call comes from a file that is being consulted.
begin_tests(Unit) :- begin_tests(Unit, []).
begin_tests(Unit, _) :-
    throw(error(permission_error(load, test_unit, Unit), context(begin_tests/2, 'tests must be compiled in'))).

end_tests(_).

load_test_files(_).

set_test_options(Options) :-
    must_be(list, Options),
    forall(member(Option, Options), set_test_option(Option)).

set_test_option(Option) :-
    must_be(nonvar, Option),
    (   Option =.. [Name, _],
        memberchk(Name, [load, run, silent, format, output, sto, occurs_check, cleanup, concurrent, jobs])
    ->  functor(Old, Name, 1), retractall(setting(Old)), assertz(setting(Option))
    ;   domain_error(test_option, Option)
    ).

current_test(Unit, Name, Line, Module:Goal, Options) :-
    unit(Unit, Module, _), test(Unit, Name, _:Line, Written, Goal), as_list(Written, Options).

current_test_unit(Unit, Options) :- unit(Unit, _, Options).

running_tests :- forall(running(Test), report(Test, running, [])).

test_report(fixme) :-
    forall(( test(Unit, Name, Place, Written, _), as_list(Written, Options), memberchk(fixme(Why), Options) ),
           report(test(Unit, Name, Place), 'is to be fixed: ~w', [Why])).

run_tests :- findall(Unit, unit(Unit, _, _), Units), run_tests(Units).

run_tests(Wanted) :-
    run(Wanted, Passed, Failed),
    format(user_error, '~N% ~d passed, ~d failed~n', [Passed, Failed]),
    Failed =:= 0.

% What --test does. Faults is the number of terms beside the tests that could not be compiled.
run_and_halt(Faults) :-
    findall(Unit, unit(Unit, _, _), Units),
    run(Units, Passed, Failed),
    ( Faults > 0 -> format(user_error, '% ~d more of the program\'s terms could not be compiled~n', [Faults]) ; true ),
    format(user_output, '~N~d passed, ~d failed~n', [Passed, Failed]),
    ( Failed + Faults > 0 -> halt(1) ; halt ).

run(Wanted, Passed, Failed) :-
    as_list(Wanted, Parts),
    retractall(counted(_)),
    forall(member(Part, Parts), run_part(Part)),
    forall(( member(Kind, [blocked, skipped, fixme]), count(Kind, Count), Count > 0 ),
           format(user_error, '~N% ~d ~w~n', [Count, Kind])),
    count(passed, Passed),
    count(failed, Failed).

count(Kind, Count) :- aggregate_all(count, counted(Kind), Count).

as_list(Term, List) :- ( is_list(Term) -> List = Term ; List = [Term] ).

run_part(Part) :-
    must_be(nonvar, Part),
    ( Part = Written:Names -> as_list(Names, Wanted) ; Written = Part, Wanted = [_] ),
    format(atom(Unit), '~w', [Written]),
    ( unit(Unit, Module, Given) -> as_list(Given, Options) ; existence_error(unit_test, Written) ),
    Chosen = ( test(Unit, Name, Place, Own, Goal), \+ \+ memberchk(Name, Wanted) ),
    Test = test(Unit, Name, Place),
    findall(Option, ( member(Option, Options), ( Option = sto(_) ; Option = occurs_check(_) ) ), Shared),
    (   member(Option, Options), \+ is_unit_option(Option)
    ->  forall(Chosen, record(Test, failed('its unit has the unknown option ~p', [Option])))
    ;   guarded(Module, Options, Outcome,
                ( forall(Chosen, run_test(Test, Module, Own, Shared, Goal)), Outcome = done )),
        ( Outcome == done -> true ; forall(Chosen, record(Test, Outcome)) )
    ).

is_unit_option(Option) :-
    nonvar(Option), memberchk(Option, [blocked(_), condition(_), setup(_), cleanup(_), sto(_), occurs_check(_)]).

% Calls Goal, which binds Outcome, between the setup and the cleanup; or else Outcome says why not.
:- meta_predicate guarded(+, +, -, 0), prepared(+, +, -, 0).
guarded(Module, Options, Outcome, Goal) :-
    (   memberchk(blocked(Why), Options) -> Outcome = blocked(Why)
    ;   step(condition(_), Module, Options, Result),
        (   Result == true -> prepared(Module, Options, Outcome, Goal)
        ;   Result == false -> Outcome = skipped
        ;   Outcome = failed('its condition ~w', [Result])
        )
    ).

prepared(Module, Options, Outcome, Goal) :-
    step(setup(_), Module, Options, Result),
    (   Result == true
    ->  once(Goal),
        step(cleanup(_), Module, Options, Cleaned),
        (   memberchk(Cleaned, [true, false]) -> true
        ;   format(user_error, '~Nwarning: a cleanup in ~w ~w~n', [Module, Cleaned])
        )
    ;   Result == false -> Outcome = failed('its setup failed', [])
    ;   Outcome = failed('its setup ~w', [Result])
    ).

% Result is true, false, or words for an exception.
step(Option, Module, Options, Result) :-
    (   memberchk(Option, Options)
    ->  arg(1, Option, Goal),
        ( catch(( Module:Goal, Result = true ), Ball, raised(Ball, Result)) -> true ; Result = false )
    ;   Result = true
    ).

raised(Ball, Words) :- shown(Ball, Text), atom_concat('raised ', Text, Words).

shown(Term, Text) :-
    ( cyclic_term(Term) -> Depth = 5 ; Depth = 30 ),
    format(atom(Text), '~W', [Term, [quoted(true), numbervars(true), max_depth(Depth), spacing(next_argument)]]).

run_test(Test, _, _, _, '$not_compiled') :- !, record(Test, failed('it could not be compiled', [])).
run_test(Test, Module, Written, Shared, Goal) :-
    as_list(Written, Own),
    (   member(Option, Own), \+ test_option(Option, _)
    ->  record(Test, failed('it has the unknown option ~p', [Option]))
    ;   append(Own, Shared, Given),
        maplist(test_option, Given, Options),
        (   memberchk(forall(Generator), Options), \+ memberchk(blocked(_), Options)
        ->  Test = test(Unit, Name, Place),
            term_variables(Generator, Values),
            catch(forall(Module:Generator, run_case(test(Unit, for(Name, Values), Place), Module, Options, Goal)),
                  Ball, ( raised(Ball, Words), record(Test, failed('its generator ~w', [Words])) ))
        ;   run_case(Test, Module, Options, Goal)
        )
    ).

% An option as it is written, and in its usual form.
test_option(Option, Usual) :-
    callable(Option),
    (   Option =.. [Name, _, _], memberchk(Name, [=, ==, =:=, =@=]) -> Usual = true(Option)
    ;   Option == true -> Usual = true(true)
    ;   Option == false -> Usual = fail
    ;   Option = error(Formal) -> Usual = throws(error(Formal, _))
    ;   Option = error(_, _) -> Usual = throws(Option)
    ;   Option = exception(Ball) -> Usual = throws(Ball)
    ;   ( Option = all(Comparison) ; Option = set(Comparison) ) -> functor(Comparison, _, 2), Usual = Option
    ;   ( is_unit_option(Option) ; memberchk(Option, [true(_), fail, throws(_), nondet, fixme(_), forall(_)]) )
    ->  Usual = Option
    ).

run_case(Test, Module, Options, Goal) :-
    current_input(Input), current_output(Output),
    asserta(running(Test)),
    guarded(Module, Options, Outcome, in_each_mode(Module, Options, Goal, Outcome)),
    once(retract(running(_))),
    catch(( set_input(Input), set_output(Output) ), _, true),
    (   memberchk(fixme(Why), Options), ( Outcome = failed(_, _) ; Outcome = passed(_) )
    ->  functor(Outcome, How, _), record(Test, fixme(How, Why))
    ;   record(Test, Outcome)
    ).

in_each_mode(Module, Options, Goal, Outcome) :-
    (   memberchk(occurs_check(Mode), Options) -> ( Mode == all -> Modes = [false, true] ; Modes = [Mode] )
    ;   memberchk(sto(finite_trees), Options) -> Modes = [true]
    ;   Modes = []
    ),
    (   Modes == [] -> judge(Module, Options, Goal, Outcome)
    ;   findall(One, ( member(Each, Modes), judge_in_mode(Each, Module, Options, Goal, One) ), Outcomes),
        ( Outcome = failed(_, _), memberchk(Outcome, Outcomes) -> true ; Outcomes = [Outcome|_] )
    ).

judge_in_mode(Mode, Module, Options, Goal, Outcome) :-
    current_prolog_flag(occurs_check, Old),
    (   Mode == Old -> judge(Module, Options, Goal, Outcome)
    ;   catch(set_prolog_flag(occurs_check, Mode), _, fail)
    ->  judge(Module, Options, Goal, Outcome), set_prolog_flag(occurs_check, Old)
    ;   Outcome = failed('the flag occurs_check cannot be set to ~w', [Mode])
    ).

% Outcome is failed(Format, Arguments), or passed(Choice) where Choice tells whether a choice point was unexpected.
judge(Module, Options, Goal, Outcome) :-
    catch(outcome(Module, Options, Goal, Outcome), Ball, thrown(Options, Ball, Outcome)).

thrown(Options, Ball, Outcome) :-
    (   memberchk(throws(Expected), Options)
    ->  (   subsumes_term(Expected, Ball) -> Outcome = passed(false)
        ;   shown(Expected, Text), shown(Ball, Got),
            Outcome = failed('wrong error~n    expected ~w~n    got      ~w', [Text, Got])
        )
    ;   member(Formal, [assertion_failed(Qualified), assertion_error(_, Qualified)]),
        subsumes_term(error(Formal, _), Ball)
    ->  Ball = error(Formal, _), strip_module(Qualified, _, Plain), shown(Plain, Text),
        Outcome = failed('the assertion ~w does not hold', [Text])
    ;   shown(Ball, Got), Outcome = failed('it raised ~w', [Got])
    ).

outcome(Module, Options, Goal, Outcome) :-
    ( Option = all(Comparison) ; Option = set(Comparison) ),
    memberchk(Option, Options), !,
    Comparison =.. [Operator, Template, Expected],
    findall(Template, Module:Goal, Answers),
    ( Option = set(_) -> sort(Answers, Got), sort(Expected, Wanted) ; Got = Answers, Wanted = Expected ),
    ( maplist(Module:Operator, Got, Wanted) -> Outcome = passed(false) ; wrong(Operator, Got, Wanted, Outcome) ).
outcome(Module, Options, Goal, Outcome) :-
    (   call_cleanup(Module:Goal, Exited = true),
        ( var(Exited), \+ memberchk(nondet, Options) -> Choice = true ; Choice = false )
    ->  (   memberchk(fail, Options) -> Outcome = failed('it must fail, but succeeded', [])
        ;   memberchk(throws(Ball), Options)
        ->  shown(Ball, Text), Outcome = failed('it must raise ~w, but succeeded', [Text])
        ;   first_false(Options, Module, Outcome) -> true
        ;   Outcome = passed(Choice)
        )
    ;   memberchk(fail, Options) -> Outcome = passed(false)
    ;   Outcome = failed('its goal failed', [])
    ).

first_false([Option|Options], Module, Outcome) :-
    (   Option = true(Check), \+ Module:Check
    ->  (   Check =.. [Operator, Got, Wanted], memberchk(Operator, [=, ==, =:=, =@=])
        ->  wrong(Operator, Got, Wanted, Outcome)
        ;   shown(Check, Text), Outcome = failed('~w does not hold', [Text])
        )
    ;   first_false(Options, Module, Outcome)
    ).

wrong(Operator, Got, Wanted, failed('wrong answer, by ~w~n    expected ~w~n    got      ~w', [Operator, A, B])) :-
    shown(Wanted, A), shown(Got, B).

record(Test, Outcome) :- functor(Outcome, Kind, _), assertz(counted(Kind)), explain(Outcome, Test).

explain(passed(Choice), Test) :- ( Choice == true -> report(Test, 'passed, but left a choice point', []) ; true ).
explain(failed(Format, Arguments), Test) :- atom_concat('failed: ', Format, Whole), report(Test, Whole, Arguments).
explain(blocked(Why), Test) :- report(Test, 'is blocked: ~w', [Why]).
explain(skipped, Test) :- report(Test, 'is skipped, as its condition does not hold', []).
explain(fixme(How, Why), Test) :- report(Test, '~w, and is to be fixed: ~w', [How, Why]).

report(test(Unit, Name, File:Line), Format, Arguments) :-
    catch(flush_output(user_output), _, true),
    format(user_error, '~N~w:~d: test ~w:', [File, Line, Unit]),
    (   subsumes_term(for(_, _), Name)
    ->  Name = for(Plain, Values), shown(Values, Text), format(user_error, '~w for ~w ', [Plain, Text])
    ;   format(user_error, '~w ', [Name])
    ),
    format(user_error, Format, Arguments),
    nl(user_error).
