% The parts of file names.

file_base_name(Path, Base) :- '$path_parts'(Path, _, Base).

file_directory_name(Path, Folder) :- '$path_parts'(Path, Folder, _).

'$path_parts'(Path, Folder, Base) :-
    '$text_atom'(Path, Atom),
    (   atom_concat(Shorter, /, Atom), Shorter \== '' -> '$path_parts'(Shorter, Folder, Base)
    ;   '$split_last'(Atom, /, Before, After) -> Base = After, ( Before == '' -> Folder = (/) ; Folder = Before )
    ;   Folder = '.', Base = Atom
    ).

'$split_last'(Atom, Mark, Before, After) :-
    atomic_list_concat(Parts, Mark, Atom),
    append([First|Others], [After], Parts), !,
    atomic_list_concat([First|Others], Mark, Before).

directory_file_path(Folder, File, Path) :-
    (   var(Folder) -> '$path_parts'(Path, Folder, File)
    ;   sub_string(File, 0, _, _, /) -> '$text_atom'(File, Path)
    ;   sub_string(Folder, _, _, 0, /) -> atomic_list_concat([Folder, File], Path)
    ;   atomic_list_concat([Folder, /, File], Path)
    ).

file_name_extension(Base, Extension, Path) :-
    (   nonvar(Path)
    ->  '$text_atom'(Path, Atom),
        (   '$split_last'(Atom, '.', Before, After), \+ sub_atom(After, _, _, _, /)
        ->  Base = Before, ( Extension = After -> true ; atom_concat('.', After, Extension) )
        ;   Base = Atom, Extension = ''
        )
    ;   '$text_atom'(Extension, Given), ( atom_concat('.', Plain, Given) -> true ; Plain = Given ),
        (   ( Plain == '' ; nonvar(Base), file_name_extension(_, Plain, Base) ) -> '$text_atom'(Base, Path)
        ;   atomic_list_concat([Base, '.', Plain], Path)
        )
    ).
