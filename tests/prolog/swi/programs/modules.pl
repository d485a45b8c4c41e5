% Imports, the operators and flags that stay in a module, and what a program can ask about its files.
:- include(parts/try).
:- prolog_load_context(directory, Folder), atom_concat(Folder, '/parts', Parts),
   asserta(user:file_search_path(parts, Parts)).
:- use_module(parts(shapes), except([area/2 as surface, hidden/1])).
:- autoload(library(lists), [append/3]).
:- use_module(library(lists), [reverse/2 as backwards]).
:- dynamic([counter/1], [volatile(true)]).
:- thread_local mine/1.
:- license(mit), use_module(library(sort)).
:- create_prolog_flag(colour, red, []).

:- module_transparent caller/1.
caller(Module) :- context_module(Module).

:- meta_predicate marked(:, -).
marked(Module:Term, Module-Term).

:- prolog_load_context(file, File), file_base_name(File, Name), source_location(_, Line), writeln(Name:Line).

:- initialization(writeln(program), program).
:- initialization(main, main).
main(Arguments) :-
    print(Arguments), nl, try(surface(by(2, 3), _)), try(side(_)), try(string("s")), try(shapes:hidden(_)),
    try(current_predicate(hidden/1)), try(backwards([1, 2], _)), try((a ===> b) = _), try(current_op(_, _, by)),
    try(current_op(_, _, shapes:by)), try(marked(x, _)), try(marked(a:b:x, _)), try(@(marked(x, _), other)),
    try(where(_)), try(shapes:asked(_)), try(caller(_)),
    try(strip_module(x, _, _)), try(counter(_)), try(mine(_)), try(current_prolog_flag(colour, _)),
    try(current_module(shapes)), try(predicate_property(side(_), imported_from(_))),
    try(predicate_property(marked(_, _), meta_predicate(_))), try(predicate_property(shapes:side(_), exported)),
    source_file(shapes:side(_), File), module_property(shapes, file(File)), file_base_name(File, Name),
    writeln(Name),
    try(with_mutex(lock, concurrent_maplist(succ, [1, 2], _))).
