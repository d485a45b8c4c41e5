% What a program can ask about its files and modules, and the declarations that can also be called as goals.

:- module('$sources',
          [source_file/1, source_file/2, source_location/2, prolog_load_context/2, exists_source/1, exists_source/2,
           unload_file/1, current_module/1, module_property/2, (import)/1, (export)/1, strip_module/3,
           context_module/1, (@)/2, ($)/0, ($)/1, (dynamic)/2, (thread_local)/1, (volatile)/1, det/1,
           (module_transparent)/1, non_terminal/1, (initialization)/2, license/1, license/2, set_prolog_stack/2,
           no_style_check/1, expand_term/4, expand_goal/4, compiling/0]).
:- autoloaded.

source_file(File) :- '$loaded'(File, _), File \== user.

:- meta_predicate source_file(:, ?).
source_file(Qualified, File) :-
    '$head_in_module'(Qualified, Module, Head),
    (   nonvar(Head), nonvar(Module)
    ->  '$predicate'(Module:Head, Home, _, _), functor(Head, Name, Arity), once('$defined_in'(Home:Name/Arity, File))
    ;   '$defined_in'(Module:Name/Arity, File), \+ sub_atom(Name, 0, _, _, $), functor(Head, Name, Arity)
    ).

source_location(File, Line) :-
    '$load_place'(File, _, _),
    (   stream_property(Stream, file_name(File)) -> line_count(Stream, Line)
    ;   once('$loading'(current, line(Line)))
    ).

prolog_load_context(Key, Value) :-
    (   '$load_place'(File, Unit, Module) -> load_context(Key, File, Unit, Module, Value)
    ;   Key = module, Value = user
    ).

load_context(module, _, _, Module, Module).
load_context(file, File, _, _, File).
load_context(source, _, Unit, _, Unit).
load_context(directory, File, _, _, Folder) :- file_directory_name(File, Folder).
load_context(dialect, _, _, _, Dialect) :- current_prolog_flag(dialect, Dialect).
load_context(term, _, _, _, Term) :- nb_current('$term', Term-_).
load_context(variable_names, _, _, _, Names) :- nb_current('$term', _-Names).

exists_source(Spec) :- '$exists_source'(Spec).

exists_source(Spec, Path) :- '$exists_source'(Spec), catch('$source_path'(Spec, Path), _, Path = Spec).

unload_file(Spec) :-
    (   catch('$source_path'(Spec, Path), error(existence_error(_, _), _), fail), retract(system:'$loaded'(Path, _))
    ->  ignore('$table_forget'), '$unload'(Path), retractall(system:'$loading'(Path, _))
    ;   true
    ).

compiling :- fail.

expand_term(Term, Position, Expanded, Position) :- expand_term(Term, Expanded).

expand_goal(Goal, Position, Expanded, Position) :- expand_goal(Goal, Expanded).

% Modules.

current_module(Module) :-
    findall(Each, ( '$own_predicate'(Each:_) ; '$exported'(Each, _) ; '$loaded'(_, Each) ), Found),
    sort([user, system|Found], Modules),
    ( atom(Module) -> memberchk(Module, Modules) ; member(Module, Modules), \+ sub_atom(Module, 0, _, _, $) ).

module_property(Module, Property) :-
    current_module(Module),
    ( nonvar(Property) -> once(property(Property, Module)) ; property(Property, Module) ).

property(class(Class), Module) :- ( Module == system -> Class = system ; Class = user ).
property(file(File), Module) :- Module \== user, once('$loaded'(File, Module)).
property(exports(List), Module) :- findall(Name/Arity, '$exported'(Module, _:Name/Arity), List).
property(exported_operators(List), Module) :- findall(op(P, T, Name), '$exported'(Module, op(P, T, Name)), List).

:- meta_predicate import(:), export(:).
import(Qualified) :-
    ( '$load_place'(_, _, Into) -> true ; Into = user ),
    forall('$indicator'(Qualified, Key), '$import'(Into, Key)).

export(Qualified) :- forall('$declared'(Qualified, Module, Export), '$export'(Export, Module)).

:- meta_predicate strip_module(:, ?, ?), context_module(:).
strip_module(Qualified, Module, Plain) :- '$strip_module'(Qualified, Module, Plain).

context_module(Qualified) :- '$strip_module'(Qualified, Module, Module).

% Calls a goal with its meta-arguments in another module.
:- meta_predicate @(0, ?).
@(Qualified, Context) :-
    must_be(atom, Context),
    '$strip_module'(Qualified, Module, Goal),
    must_be(callable, Goal),
    (   Goal \= _:_, compound(Goal), '$meta_arguments'(Module:Goal, Bits), Bits > 0
    ->  Goal =.. [Name|Arguments], in_context(Arguments, Bits, Context, Marked), Called =.. [Name|Marked]
    ;   Called = Goal
    ),
    call(Module:Called).

in_context([], _, _, []).
in_context([Argument|Arguments], Bits, Context, [Marked|Rest]) :-
    ( Bits /\ 1 =:= 1, \+ subsumes_term(_:_, Argument) -> Marked = Context:Argument ; Marked = Argument ),
    Others is Bits >> 1,
    in_context(Arguments, Others, Context, Rest).

% Determinism. Where a choice point is left depends on how clauses are indexed, so one is cut and not reported.

:- meta_predicate $(0).
$(Goal) :-
    (   call(Goal) -> true
    ;   '$strip_module'(Goal, _, Plain), throw(error(determinism_error(Plain, det, fail, goal), _))
    ).

% The compiler rewrites the clause that has this.
($).

% Declarations.

:- meta_predicate dynamic(:, ?), thread_local(:).
dynamic(Predicates, Options) :-
    must_be(list, Options),
    forall(member(Option, Options), dynamic_option(Option, Predicates)),
    dynamic(Predicates).

dynamic_option(Option, Predicates) :-
    (   Option == multifile(true) -> multifile(Predicates)
    ;   ground(Option), Option =.. [Name, Value],
        ( Value == false ; memberchk(Name, [discontiguous, volatile, thread, local, shared, private]) )
    ->  true
    ;   domain_error(supported_dynamic_option, Option)
    ).

thread_local(Predicates) :- dynamic(Predicates).

:- meta_predicate initialization(0, ?).
initialization(Goal, _) :- call(Goal).

% These only matter to tools that we lack, or to a clause that is compiled.
volatile(_).
det(_).
module_transparent(_).
non_terminal(_).
license(_).
license(_, _).
no_style_check(_).

% There is one limit for all the stacks, and the collector sizes them itself.
set_prolog_stack(_, Setting) :-
    ( Setting = limit(Bytes) -> Limit is Bytes, set_prolog_flag(stack_limit, Limit) ; true ).
