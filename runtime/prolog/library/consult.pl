% Loading source text while a program runs. Its clauses run on the clause interpreter.

% The absolute name of each file that was loaded, and the module that it declares or `user`.
:- dynamic('$loaded'/2).
% A module, and a predicate that it exports, with the module that defines it.
:- dynamic('$exported'/2).
% What is known of a file while it is being loaded: file(Path) and unit(Path) for the innermost one first, and under
% its path module(Name), has(Predicate), had(Predicate, First, Last), later(Goal), tabled(Predicate, Producer),
% last_rule(Predicate, Holder, Birth) and, innermost first, branch(State).
:- dynamic('$loading'/2).
:- dynamic('$multifile'/1).
% A library that came with the program as a module, and the predicates and operators that it exports.
:- dynamic('$bundled'/3).
% A static predicate, and the file that defines it.
:- dynamic('$defined_in'/2).
% A clause of a dynamic or multifile predicate, by the generation in which it was added, with its predicate and file.
:- dynamic('$origin'/3).
% The like for a range of clauses that were compiled in: a relative file name, a predicate, and two generations.
:- dynamic('$compiled'/4).

:- meta_predicate consult(:).
consult(Files) :- '$load_files'(Files, always, all).

:- meta_predicate '.'(:, :).
'.'(File, Files) :- consult(File), consult(Files).

:- meta_predicate ensure_loaded(:).
ensure_loaded(Files) :- '$load_files'(Files, once, all).

:- meta_predicate use_module(:), use_module(:, ?).
use_module(Files) :- '$load_files'(Files, once, all).

use_module(File, Imports) :- '$load_files'(File, once, Imports).

:- meta_predicate load_files(:), load_files(:, ?).
load_files(Files) :- '$load_files'(Files, always, all).

load_files(Qualified, Options) :-
    must_be(list, Options),
    '$strip_module'(Qualified, Outer, Files),
    ( memberchk(module(Module), Options) -> true ; Module = Outer ),
    ( memberchk(if(If), Options), If \== true -> When = once ; When = always ),
    ( memberchk(imports(Named), Options) -> true ; Named = all ),
    ( memberchk(reexport(true), Options) -> Imports = reexport(Named) ; Imports = Named ),
    (   memberchk(stream(Stream), Options) -> '$load'(Files, Stream, Module), '$import_from'(Files, Imports, Module)
    ;   If == exists, \+ '$exists_source'(Files) -> true
    ;   '$load_files'(Module:Files, When, Imports)
    ).

'$exists_source'(Spec) :-
    (   Spec = library(Path), format(atom(Name), '~w', [Path]),
        ( '$libraries'(Names), memberchk(Name, Names) ; '$bundled'(Name, _, _) )
    ->  true
    ;   catch('$source_path'(Spec, _), error(existence_error(source_sink, _), _), fail)
    ).

% Imports may be reexport(Imports), which also exports what is imported.
'$load_files'(Qualified, When, Imports) :- '$loading'(current, deferring), !, '$defer_load'(Qualified, When, Imports).
'$load_files'(Qualified, When, Imports) :-
    '$strip_module'(Qualified, Module, Files),
    must_be(ground, Files),
    (   is_list(Files) -> forall(system:member(File, Files), '$load_files'(Module:File, When, Imports))
    ;   Files = library(Path), format(atom(Name), '~w', [Path]), '$libraries'(Names),
        ( memberchk(Name, Names) -> Keys = [], Operators = [] ; '$bundled'(Name, Keys, Operators) )
    ->  maplist(system:call, Operators),
        forall(system:member(Key, Keys), '$take_import'(Imports, Module, Key))
    ;   Files == user -> '$load'(user, user_input, Module)
    ;   '$source_path'(Files, Path),
        (   When == once, '$loaded'(Path, _) -> true
        ;   '$loading'(Path, module(_)) -> true
        ;   setup_call_cleanup(open(Path, read, Stream), '$load'(Path, Stream, Module), close(Stream))
        ),
        '$import_from'(Path, Imports, Module)
    ).

'$import_from'(Path, Imports, Module) :-
    '$loaded'(Path, Declared),
    forall('$exported'(Declared, Key), '$take_import'(Imports, Module, Key)).

% Imports a predicate or an operator, under the name that it is asked for by, if it is.
'$take_import'(reexport(Imports), Module, Export) :- !,
    (   '$is_wanted'(Imports, Export, _), \+ '$exported'(Module, Export) -> assertz(system:'$exported'(Module, Export))
    ;   true
    ),
    '$take_import'(Imports, Module, Export).
'$take_import'(Imports, Module, Export) :-
    (   '$is_wanted'(Imports, Export, New)
    ->  (   Export = op(Priority, Type, Name) -> op(Priority, Type, Module:Name)
        ;   Export = _:New/_ -> '$import'(Module, Export)
        ;   Export = Home:Name/Arity, length(Arguments, Arity), Head =.. [New|Arguments], Goal =.. [Name|Arguments],
            '$wipe'(Module:New/Arity), '$add_clause'(Module:(Head :- Home:Goal))
        )
    ;   true
    ).

% The libraries that a program may ask for, all of which are always there. The compiler reads this fact too.
'$libraries'([aggregate, apply, assoc, backcomp, between, coroutining, debug, dialect, dif, edinburgh,
              error, format, gensym, heaps, listing, lists, main, occurs, ordsets, pairs, quintus, random, readutil,
              solution_sequences, statistics, system, tabling, terms, when, writef, yall]).

'$is_wanted'(all, Export, Name) :- !, ignore(Export = _:Name/_).
'$is_wanted'(except(List), Export, New) :- !,
    ( '$is_wanted'(List, Export, New) -> Export = _:Name/_, New \== Name ; '$is_wanted'(all, Export, New) ).
'$is_wanted'(List, Export, New) :-
    '$declared'(user:List, _, Item),
    (   Item = op(_, _, _) -> \+ Item \= Export
    ;   ( Item = as(Indicator, New) -> true ; Indicator = Item, New = Name ),
        '$indicator'(user:Indicator, _:Name/Arity), Export = _:Name/Arity
    ),
    !.

'$source_path'(Spec, Path) :-
    (   '$expand_alias'(Spec, Name), '$source_base'(Name, Base),
        member(Extension, ['.pl', '.pro', '.prolog', '']), atom_concat(Base, Extension, File), exists_file(File)
    ->  absolute_file_name(File, Path)
    ;   existence_error(source_sink, Spec)
    ).

% A relative name is sought beside the file being loaded.
'$source_base'(Name, Base) :-
    (   \+ sub_atom(Name, 0, _, _, /), '$loading'(current, file(From)), From \== user
    ->  ( file_directory_name(From, Folder), atomic_list_concat([Folder, /, Name], Base)
        ; '$dialect_has'(extended_loading), Base = Name
        )
    ;   Base = Name
    ).

% Enumerates the paths that `alias(file)` may stand for. Any other name stands for itself.
'$expand_alias'(Spec, Path) :- '$expand_alias'(Spec, 0, Path).

'$expand_alias'(Spec, Depth, Path) :-
    (   compound(Spec), Spec =.. [Alias, File]
    ->  Depth < 16, Deeper is Depth + 1,
        (   '$own_hook'(user, file_search_path(Alias, Place))
        ;   Alias == library, '$own_hook'(user, library_directory(Place))
        ),
        '$expand_alias'(Place, Deeper, Folder), format(atom(Path), '~w/~w', [Folder, File])
    ;   format(atom(Path), '~w', [Spec])
    ).

% The file that is being read, the one that is being loaded, and the module that its clauses go to.
'$load_place'(File, Unit, Module) :-
    once('$loading'(current, file(Inner))), once('$loading'(current, unit(Outer))),
    ( '$loading'(Outer, module(Current)) -> true ; '$loading'(current, module(Current)) ),
    File = Inner, Unit = Outer, Module = Current.

'$load'(Path, Stream, Module) :-
    retractall(system:'$loaded'(Path, _)),
    assertz(system:'$loaded'(Path, user)),
    assertz(system:'$loading'(Path, module(Module))),
    % Tables may rest on clauses that are about to change.
    ignore('$table_forget'),
    setup_call_cleanup(
        '$enter_file'(Path, Module, Restore),
        (   '$unload'(Path), '$load_mark'(begin_of_file, Path), '$read_clauses'(Path, Stream, Path),
            '$load_mark'(end_of_file, Path), '$restore_order'(Path),
            findall(Goal, '$loading'(Path, later(Goal)), Goals)
        ),
        (   retractall(system:'$loading'(Path, _)), retractall(system:'$loading'(current, unit(Path))),
            once(retract(system:'$loading'(current, file(_)))), Restore
        )),
    forall(system:member(Goal, Goals), '$load_step'(Path, Goal)).

% Restore puts back the settings that are local to a file.
'$enter_file'(Path, Module, Restore) :-
    asserta(system:'$loading'(current, unit(Path))), asserta(system:'$loading'(current, file(Path))),
    (   '$dialect_has'(extended_loading)
    ->  '$operator_module'(Outer, Module), current_prolog_flag(double_quotes, Quotes),
        Restore = ( '$operator_module'(_, Outer), set_prolog_flag(double_quotes, Quotes) )
    ;   Restore = true
    ).

% Lets the hooks see that a file begins or ends.
'$load_mark'(Mark, Unit) :- ( '$dialect_has'(extended_loading) -> '$load_step'(Unit, '$load_term'(Mark, Unit)) ; true ).

% Takes away what a file defined when it was last loaded. Clauses that were asserted, or came from other files, stay.
'$unload'(user) :- !.
'$unload'(Unit) :-
    forall(retract(system:'$defined_in'(Key, Unit)), ( '$wipe'(Key), '$meta'(Key, 0) )),
    (   '$compiled'(Name, Known, Low, High), absolute_file_name(Name, Unit),
        retract(system:'$compiled'(Name, Known, Low, High)),
        between(Low, High, Each), assertz(system:'$origin'(Each, Known, Unit)), fail
    ;   true
    ),
    findall(Key-Birth, retract(system:'$origin'(Birth, Key, Unit)), Pairs),
    msort(Pairs, Sorted),
    group_pairs_by_key(Sorted, Groups),
    '$generation'(Now),
    forall(system:member(Key-[First|Births], Groups),
           ( '$erase_clauses'(Key, [First|Births]), assertz(system:'$loading'(Unit, had(Key, First, Now))) )).

% The start of a program calls this after it has added so many clauses, if the program may load their file again.
'$compiled_clauses'(File, Indicator, Count) :-
    '$indicator'(Indicator, Module:Name/Arity), !,
    functor(Head, Name, Arity),
    % Asking has the clauses stored.
    '$predicate'(Module:Head, _, _, _),
    '$generation'(Last),
    First is Last - Count + 1,
    assertz(system:'$compiled'(File, Module:Name/Arity, First, Last)).

% A file's new clauses take the place of its old ones, so the clauses that came after those go to the end.
'$restore_order'(Unit) :-
    (   '$loading'(Unit, had(Key, First, Last)), '$move_clauses'(Key, First, Last, Moves), member(Old-New, Moves),
        retract(system:'$origin'(Old, Key, File)), assertz(system:'$origin'(New, Key, File)), fail
    ;   true
    ).

% Unit is the file being loaded, and Path the one being read, which Unit may include.
'$read_source'(Path, Stream, Unit) :-
    setup_call_cleanup(
        asserta(system:'$loading'(current, file(Path))),
        '$read_clauses'(Path, Stream, Unit),
        once(retract(system:'$loading'(current, _)))).

'$read_clauses'(Path, Stream, Unit) :-
    ( peek_char(Stream, #) -> read_line_to_codes(Stream, _) ; true ),
    repeat,
    catch(read(Stream, Term), error(syntax_error(Problem), Context), true),
    line_count(Stream, Line),
    (   nonvar(Problem) -> '$uncaught'('', error(syntax_error(Problem), Context)), '$pass_over', fail
    ;   Term == end_of_file -> !
    ;   '$load_step'(Path:Line, '$load_term'(Term, Unit)), fail
    ).

'$load_step'(Place, Goal) :-
    (   catch(Goal, Ball, ( '$uncaught'(Place, Ball), '$pass_over' )) -> true
    ;   '$report'(Place, warning, format('the goal failed', []))
    ).

'$load_term'(Term, Unit) :-
    '$loading'(Unit, module(Module)), !,
    (   subsumes_term((:- _), Term), Term = (:- Directive), nonvar(Directive), '$condition'(Directive, Module, Unit)
    ->  true
    ;   '$is_skipping'(Unit) -> true
    ;   '$expand'(Module, Term, Expanded),
        ( is_list(Expanded) -> Terms = Expanded ; Terms = [Expanded] ),
        maplist(system:'$load_expanded'(Module, Unit), Terms)
    ).

'$condition'(if(Goal), Module, Unit) :-
    ( '$is_skipping'(Unit) -> '$branch'(done, Module:Goal, Unit) ; '$branch'(waiting, Module:Goal, Unit) ).
'$condition'(elif(Goal), Module, Unit) :- '$close_branch'(Unit, State), '$branch'(State, Module:Goal, Unit).
'$condition'(else, _, Unit) :- '$close_branch'(Unit, State), '$branch'(State, true, Unit).
'$condition'(endif, _, Unit) :- '$close_branch'(Unit, _).

'$branch'(Before, Goal, Unit) :-
    ( Before \== waiting -> State = done ; call(Goal) -> State = live ; State = waiting ),
    asserta(system:'$loading'(Unit, branch(State))).

'$close_branch'(Unit, State) :-
    ( retract(system:'$loading'(Unit, branch(State))) -> true ; existence_error(directive, if) ).

'$is_skipping'(Unit) :- '$loading'(Unit, branch(State)), State \== live.

'$load_expanded'(Module, Unit, Term) :-
    must_be(callable, Term),
    (   ( Term = (:- Goal) ; Term = (?- Goal) )
    ->  must_be(callable, Goal), '$directive'(Goal, Module, Unit)
    ;   memberchk(Term, [begin_of_file, end_of_file]), '$dialect_has'(extended_loading) -> true
    ;   Term = '=>'(_, _), '$dialect_has'(extended_loading) -> '$load_rule'(Module, Term, Unit)
    ;   '$load_clause'(Module:Term, Unit)
    ).

% Adds clauses to the file that is being loaded.
compile_aux_clauses(Clauses) :-
    ( '$load_place'(_, Unit, Module) -> true ; Unit = user, Module = user ),
    ( is_list(Clauses) -> Terms = Clauses ; Terms = [Clauses] ),
    maplist(system:'$load_expanded'(Module, Unit), Terms).

'$directive'(module(Name, Exports), _, Unit) :- !,
    must_be(atom, Name),
    asserta(system:'$loading'(Unit, module(Name))),
    retractall(system:'$loaded'(Unit, _)),
    assertz(system:'$loaded'(Unit, Name)),
    retractall(system:'$exported'(Name, _)),
    (   '$dialect_has'(extended_loading) -> '$operator_module'(_, Name), set_prolog_flag(double_quotes, string)
    ;   true
    ),
    forall(system:member(Export, Exports), '$export'(Export, Name)).
'$directive'(module(Name, Exports, []), Module, Unit) :- !, '$directive'(module(Name, Exports), Module, Unit).
'$directive'(autoload(Files), Module, _) :- '$dialect_has'(extended_loading), !, use_module(Module:Files).
'$directive'(autoload(File, Names), Module, _) :- '$dialect_has'(extended_loading), !, use_module(Module:File, Names).
'$directive'(Goal, Module, _) :-
    ( Goal = public(_) ; Goal = mode(_) ; Goal = require(_) ; Goal = expects_dialect(swi) ),
    '$dialect_has'(extended_loading), \+ '$predicate'(Module:Goal, _, _, _), !.
'$directive'(dynamic(Specs), Module, _) :- subsumes_term(as(_, _), Specs), !, Specs = as(Keys, Options),
    findall(Option, ( '$declared'(Options, _, Name), Option =.. [Name, true] ), List),
    dynamic(Module:Keys, List).
% The encoding of a source file is found from its bytes.
'$directive'(encoding(_), _, _) :- !.
'$directive'(export(Exports), Module, _) :- !,
    forall('$declared'(Module:Exports, Owner, Export), '$export'(Export, Owner)).
'$directive'(reexport(Files), Module, _) :- !, '$load_files'(Module:Files, once, reexport(all)).
'$directive'(reexport(File, Imports), Module, _) :- !, '$load_files'(Module:File, once, reexport(Imports)).
'$directive'(include(File), _, Unit) :- !,
    '$source_path'(File, Path),
    ( '$loading'(current, file(Path)) -> permission_error(include, source_sink, File) ; true ),
    setup_call_cleanup(open(Path, read, Stream), '$read_source'(Path, Stream, Unit), close(Stream)).
'$directive'(initialization(Goal), Module, Unit) :- !, assertz(system:'$loading'(Unit, later(Module:Goal))).
'$directive'(initialization(Goal, When), Module, Unit) :-
    When \== now, !, '$directive'(initialization(Goal), Module, Unit).
'$directive'(table(Specs), Module, Unit) :-
    \+ '$predicate'(Module:table(_), _, _, _), !, '$load_tables'(Module:Specs, Unit).
'$directive'(dynamic(Specs), Module, Unit) :-
    '$loading'(Unit, tabled(Key, _)), '$indicator'(Module:Specs, Key), '$refuse_dynamic_table'(Key).
'$directive'(Goal, Module, _) :- call(Module:Goal), !.

'$export'(Export, Module) :-
    (   Export = op(Priority, Type, Name)
    ->  op(Priority, Type, Name),
        ( '$dialect_has'(local_operators) -> assertz(system:'$exported'(Module, Export)) ; true )
    ;   '$indicator'(Module:Export, Key), assertz(system:'$exported'(Module, Key))
    ).

% The first clause that a file has for a static predicate replaces those that it had.
'$load_clause'(Qualified, Unit) :-
    '$strip_module'(Qualified, Context, Clause),
    ( Clause = (Left :- _) -> true ; Left = Clause ),
    '$strip_module'(Context:Left, Module, Head),
    must_be(callable, Head),
    functor(Head, Name, Arity),
    Key = Module:Name/Arity,
    (   '$predicate'(Module:Head, Module, (dynamic), _) -> assertz(Qualified), '$note_origin'(Key, Unit)
    ;   '$is_tabled'(Module:Head), '$predicate'(Module:Head, Module, _, _)
    ->  '$load_tabled_clause'(Qualified, Module:Head, Key, Unit)
    ;   ( '$multifile'(Key) ; '$is_shared_hook'(Key) )
    ->  '$add_clause'(Qualified), '$note_origin'(Key, Unit), retractall(system:'$defined_in'(Key, _))
    ;   '$loading'(Unit, has(Key)) -> '$add_clause'(Qualified)
    ;   '$define'(Qualified, Key, Unit)
    ).

'$is_shared_hook'(Module:Name/_) :-
    memberchk(Module, [user, system]), '$dialect_has'(extended_loading),
    memberchk(Name, [term_expansion, goal_expansion, file_search_path, library_directory, portray, message_hook]).

'$define'(Clause, Key, Unit) :-
    '$wipe'(Key), asserta(system:'$loading'(Unit, has(Key))),
    retractall(system:'$defined_in'(Key, _)), assertz(system:'$defined_in'(Key, Unit)),
    '$add_clause'(Clause).

'$note_origin'(Key, Unit) :- '$generation'(Birth), assertz(system:'$origin'(Birth, Key, Unit)).

% Enumerates the members of a list or a conjunction, each with its module.
'$declared'(Qualified, Module, Item) :-
    '$strip_module'(Qualified, Outer, Term),
    must_be(nonvar, Term),
    (   ( Term = [First|Rest] ; Term = (First, Rest) )
    ->  ( '$declared'(Outer:First, Module, Item) ; '$declared'(Outer:Rest, Module, Item) )
    ;   Term \== [], Module = Outer, Item = Term
    ).

'$indicator'(Qualified, Module:Name/Arity) :-
    '$declared'(Qualified, Outer, Item),
    (   Item = Left/Count -> Arity = Count
    ;   Item = Left//Count -> Arity is Count + 2
    ;   type_error(predicate_indicator, Item)
    ),
    '$strip_module'(Outer:Left, Module, Name).

:- meta_predicate multifile(:).
multifile(Predicates) :- forall('$indicator'(Predicates, Key), assertz(system:'$multifile'(Key))).

% Clauses may always stand apart here.
:- meta_predicate discontiguous(:).
discontiguous(Predicates) :- forall('$indicator'(Predicates, _), true).

style_check(_).

:- meta_predicate meta_predicate(:).
meta_predicate(Heads) :- forall('$declared'(Heads, Module, Head), '$declare_meta'(Module, Head)).

'$declare_meta'(Module, Head) :-
    Head =.. [Name|Kinds],
    length(Kinds, Arity),
    aggregate_all(sum(1 << Index), system:( nth0(Index, Kinds, Kind), \+ memberchk(Kind, [?, +, -, *]) ), Mask),
    '$meta'(Module:Name/Arity, Mask),
    asserta(system:'$declared_meta'(Module, Head)).

:- meta_predicate initialization(0).
initialization(Goal) :- call(Goal).
