% Older names, and the goals with which a program looks after SWI-Prolog itself.

:- module('$housekeeping',
          [setup_call_catcher_cleanup/4, call_cleanup/3, on_exception/3, raise_exception/1, sig_atomic/1, notrace/1,
           write_ln/1, expand_file_search_path/2, dcg_translate_rule/4, trim_stacks/0, trim_heap/0,
           garbage_collect_clauses/0, set_prolog_gc_thread/1, debug/0, leash/1, visible/1, make/0]).
:- autoloaded.

% Catcher is `exit`, `fail`, `exception(Ball)`, or `!` however else the goal's choice points are lost.
:- meta_predicate setup_call_catcher_cleanup(0, 0, ?, 0), call_cleanup(0, ?, 0).
setup_call_catcher_cleanup(Setup, Goal, Catcher, Cleanup) :-
    duplicate_term(ending(!), State),
    setup_call_cleanup(Setup, watched(Goal, State), ( arg(1, State, Catcher) -> Cleanup ; true )).

watched(Goal, State) :-
    catch('$deterministic'(Goal, IsLast), Ball, ( nb_setarg(1, State, exception(Ball)), throw(Ball) )),
    ( IsLast == true -> !, nb_setarg(1, State, exit) ; true ).
watched(_, State) :- nb_setarg(1, State, fail), fail.

call_cleanup(Goal, Catcher, Cleanup) :- setup_call_catcher_cleanup(true, Goal, Catcher, Cleanup).

:- meta_predicate on_exception(?, 0, 0), sig_atomic(0), notrace(0).
on_exception(Ball, Goal, Recovery) :- catch(Goal, Ball, Recovery).

raise_exception(Ball) :- throw(Ball).

sig_atomic(Goal) :- once(Goal).

notrace(Goal) :- once(Goal).

write_ln(Term) :- writeln(Term).

expand_file_search_path(Spec, Path) :- '$expand_alias'(Spec, Path).

dcg_translate_rule(Rule, _, Clause, _) :- dcg_translate_rule(Rule, Clause).

% The collector does these when they are due.
trim_stacks.
trim_heap.
garbage_collect_clauses.
set_prolog_gc_thread(_).

% These change nothing that a program computes, as long as it is not traced and its source stays as it was.
debug.
leash(_).
visible(_).
make.
