% The part of library(filesex) that works on whole directories, and names relative to another.
:- module('$directories', [directory_member/3, copy_directory/2, relative_file_name/3, chdir/1]).
:- autoloaded.
:- use_module(library(file_access)).

directory_member(Directory, Path, Options) :-
    must_be(list, Options),
    forall(member(Option, Options), ( is_known(Option) -> true ; domain_error(directory_member_option, Option) )),
    within(Directory, Options, Path).

is_known(Option) :-
    memberchk(Option, [recursive(_), extensions(_), matches(_), exclude(_), exclude_directory(_), hidden(_)]).

within(Directory, Options, Path) :-
    entry(Directory, Name, Entry),
    \+ ( memberchk(hidden(false), Options), sub_atom(Name, 0, _, _, '.') ),
    (   \+ ( member(Option, Options), rules_out(Option, Name) ), Path = Entry
    ;   memberchk(recursive(true), Options), exists_directory(Entry),
        \+ ( memberchk(exclude_directory(Pattern), Options), wildcard_match(Pattern, Name) ),
        within(Entry, Options, Path)
    ).

rules_out(extensions(Extensions), Name) :- file_name_extension(_, Extension, Name), \+ memberchk(Extension, Extensions).
rules_out(matches(Pattern), Name) :- \+ wildcard_match(Pattern, Name).
rules_out(exclude(Pattern), Name) :- wildcard_match(Pattern, Name).

entry(Directory, Name, Path) :-
    directory_files(Directory, Names),
    member(Name, Names), Name \== '.', Name \== '..',
    directory_file_path(Directory, Name, Path).

copy_directory(From, To) :-
    findall(Name-Path, entry(From, Name, Path), Entries),
    make_directory_path(To),
    forall(member(Name-Path, Entries),
           (   directory_file_path(To, Name, Copy),
               ( exists_directory(Path) -> copy_directory(Path, Copy) ; copy_file(Path, Copy) )
           )).

% Base names a file, unless it ends in a slash.
relative_file_name(Path, Base, Relative) :-
    ( sub_atom(Base, _, _, 0, /) -> Directory = Base ; file_directory_name(Base, Directory) ),
    (   nonvar(Path)
    ->  steps(Path, Down), steps(Directory, Up), route(Up, Down, Route), atomic_list_concat(Route, /, Relative)
    ;   directory_file_path(Directory, Relative, Joined), absolute_file_name(Joined, Path)
    ).

steps(Path, Steps) :- absolute_file_name(Path, Whole), atomic_list_concat(Parts, /, Whole), delete(Parts, '', Steps).

route([], Down, Down).
route([Step|Up], Down, Route) :-
    (   Down = [Step|Rest] -> route(Up, Rest, Route)
    ;   findall('..', member(_, [Step|Up]), Route, Down)
    ).

chdir(Directory) :- working_directory(_, Directory).
