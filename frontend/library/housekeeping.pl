% Older names, and the goals with which a program looks after SWI-Prolog itself.

:- module('$housekeeping',
          [sig_atomic/1, notrace/1, write_ln/1, expand_file_search_path/2, dcg_translate_rule/4, trim_stacks/0,
           trim_heap/0, garbage_collect_clauses/0, set_prolog_gc_thread/1, leash/1, visible/1, make/0]).
:- autoloaded.

:- meta_predicate sig_atomic(0), notrace(0).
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
leash(_).
visible(_).
make.
