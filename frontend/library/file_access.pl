% Finding files, and making temporary ones.
:- module(file_access, [absolute_file_name/3, access_file/2, is_absolute_file_name/1, same_file/2,
                        prolog_to_os_filename/2, expand_file_name/2, wildcard_match/2, tmp_file/2, tmp_file_stream/3,
                        make_directory_path/1, copy_file/2]).
:- autoloaded.
:- use_module(library(stream_tools)).

is_absolute_file_name(Name) :- atomic(Name), sub_string(Name, 0, _, _, /), !.

same_file(One, Other) :- absolute_file_name(One, Path), absolute_file_name(Other, Path).

prolog_to_os_filename(Path, Path).

access_file(Name, Mode) :-
    must_be(atom, Mode),
    (   Mode == none -> true
    ;   memberchk(Mode-Bits, [exist-0, execute-1, search-1, read-4]) -> '$may_access'(Name, Bits)
    ;   \+ memberchk(Mode, [write, append]) -> domain_error(io_mode, Mode)
    ;   '$may_access'(Name, 0) -> '$may_access'(Name, 2)
    ;   file_directory_name(Name, Folder), '$may_access'(Folder, 2)
    ).

absolute_file_name(Spec, Options, Path) :-
    is_list(Options), \+ is_list(Path), !, absolute_file_name(Spec, Path, Options).
absolute_file_name(Spec, Path, Options) :-
    must_be(nonvar, Spec), must_be(list, Options),
    findall(Found, found(Spec, Options, Found), All),
    (   All = [First|_] -> ( memberchk(solutions(all), Options) -> member(Path, All) ; Path = First )
    ;   \+ memberchk(file_errors(fail), Options), existence_error(source_sink, Spec)
    ).

found(Spec, Options, Path) :-
    ( memberchk(file_type(Type), Options) -> true ; Type = txt ),
    (   memberchk(extensions(Extensions), Options) -> true
    ;   memberchk(Type, [prolog, source]) -> Extensions = [pl, prolog, '']
    ;   Extensions = ['']
    ),
    named(Spec, Name),
    ( memberchk(expand(true), Options) -> expand_file_name(Name, Names), member(Relative, Names) ; Relative = Name ),
    base(Options, Base), directory_file_path(Base, Relative, Joined), normal(Joined, Plain),
    member(Extension, Extensions), file_name_extension(Plain, Extension, Path),
    (   Type == directory -> exists_directory(Path)
    ;   memberchk(access(Wanted), Options), Wanted \== none -> \+ exists_directory(Path)
    ;   true
    ),
    forall(member(access(Mode), Options), access_file(Path, Mode)).

named(Spec, Name) :-
    (   Spec = Folder/File -> named(Folder, Front), named(File, Back), atomic_list_concat([Front, Back], /, Name)
    ;   compound(Spec), \+ is_list(Spec) -> '$expand_alias'(Spec, Name)
    ;   '$text_atom'(Spec, Name)
    ).

base(Options, Base) :-
    working_directory(Current, Current),
    (   memberchk(relative_to(Given), Options)
    ->  ( exists_directory(Given) -> Folder = Given ; file_directory_name(Given, Folder) ),
        directory_file_path(Current, Folder, Base)
    ;   Base = Current
    ).

% Takes `.` and `..` out of an absolute path, without looking at the files.
normal(Path, Normal) :-
    atomic_list_concat(Parts, /, Path),
    foldl(descend, Parts, [], Reversed), reverse(Reversed, Kept),
    ( Kept == [] -> Normal = (/) ; atomic_list_concat([''|Kept], /, Normal) ).

descend(Part, Above, Here) :-
    (   memberchk(Part, ['', '.']) -> Here = Above
    ;   Part == '..' -> ( Above = [_|Here] -> true ; Here = [] )
    ;   Here = [Part|Above]
    ).

% A name with no wildcard is given back whether or not there is such a file.
expand_file_name(Pattern, Names) :-
    string_codes(Pattern, Given),
    ( Given = [0'~|Rest], ( Rest = [] ; Rest = [0'/|_] ) -> append("$HOME", Rest, Written) ; Written = Given ),
    substituted(Written, Codes), atom_codes(Plain, Codes),
    (   has_wildcard(Plain)
    ->  atomic_list_concat(Parts, /, Plain), findall(Name, matching(Parts, '', Name), Found), sort(Found, Names)
    ;   Names = [Plain]
    ).

substituted([], []).
substituted([Code|Codes], Result) :-
    (   Code =:= 0'$, word(Codes, [First|Others], Rest)
    ->  atom_codes(Variable, [First|Others]),
        ( getenv(Variable, Value) -> true ; existence_error(variable, Variable) ),
        atom_codes(Value, Front), append(Front, Back, Result)
    ;   Result = [Code|Back], Rest = Codes
    ),
    substituted(Rest, Back).

word([Code|Codes], [Code|Word], Rest) :- code_type(Code, csym), !, word(Codes, Word, Rest).
word(Rest, [], Rest).

has_wildcard(Text) :- member(Mark, [*, ?, '[', '{']), sub_atom(Text, _, _, _, Mark), !.

matching([Part|Parts], Before, Name) :-
    (   has_wildcard(Part)
    ->  ( Before == '' -> Folder = '.' ; Folder = Before ),
        exists_directory(Folder), access_file(Folder, read), directory_files(Folder, Entries), member(Entry, Entries),
        ( sub_atom(Entry, 0, _, _, '.') -> sub_atom(Part, 0, _, _, '.') ; true ),
        wildcard_match(Part, Entry)
    ;   Entry = Part
    ),
    atom_concat(Before, Entry, Path),
    ( Parts == [] -> access_file(Path, exist), Name = Path ; atom_concat(Path, /, Next), matching(Parts, Next, Name) ).

wildcard_match(Pattern, Text) :- string_codes(Pattern, Wanted), string_codes(Text, Codes), once(matches(Wanted, Codes)).

matches([], []).
matches([Mark|Pattern], Codes) :-
    (   Mark =:= 0'* -> append(_, Rest, Codes), matches(Pattern, Rest)
    ;   Mark =:= 0'{, append(Inside, [0'}|After], Pattern)
    ->  atom_codes(Joined, Inside), atomic_list_concat(Choices, ',', Joined), member(Choice, Choices),
        atom_codes(Choice, Front), append(Front, After, Chosen), matches(Chosen, Codes)
    ;   Codes = [Code|Rest],
        (   Mark =:= 0'? -> After = Pattern
        ;   Mark =:= 0'[, append(Set, [0']|After], Pattern) -> once(in_set(Set, Code))
        ;   Mark =:= 0'\\, Pattern = [Plain|After] -> Code =:= Plain
        ;   Code =:= Mark, After = Pattern
        ),
        matches(After, Rest)
    ).

in_set([Low|Set], Code) :-
    ( Set = [0'-, High|Rest] -> true ; High = Low, Rest = Set ),
    ( between(Low, High, Code) ; in_set(Rest, Code) ).

% The name is drawn from the clock, so that the program's random numbers are left alone.
tmp_file(Base, Path) :-
    ( member(Variable, ['TMP', 'TEMP', 'TMPDIR']), getenv(Variable, Folder) -> true ; Folder = '/tmp' ),
    repeat,
    flag('$tmp_file', Count, Count + 1), get_time(Now), Stamp is truncate(Now * 1000000),
    format(atom(Path), '~w/prolog_~w_~36r_~d', [Folder, Base, Stamp, Count]),
    \+ access_file(Path, exist), !.

tmp_file_stream(Encoding, Path, Stream) :- atom(Encoding), !, tmp_file_stream(Path, Stream, [encoding(Encoding)]).
tmp_file_stream(Path, Stream, Options) :-
    tmp_file(stream, Plain),
    ( memberchk(extension(Extension), Options) -> file_name_extension(Plain, Extension, Path) ; Path = Plain ),
    ( memberchk(encoding(Encoding), Options) -> true ; Encoding = utf8 ),
    ( Encoding == binary -> Option = type(binary) ; Option = encoding(Encoding) ),
    '$create_private'(Path),
    open(Path, write, Stream, [Option]).

make_directory_path(Folder) :-
    (   exists_directory(Folder) -> true
    ;   file_directory_name(Folder, Above), make_directory_path(Above), make_directory(Folder)
    ).

copy_file(From, To) :-
    ( exists_directory(To) -> file_base_name(From, Base), directory_file_path(To, Base, Path) ; Path = To ),
    Binary = [type(binary)],
    setup_call_cleanup(open(From, read, In, Binary),
                       setup_call_cleanup(open(Path, write, Out, Binary), copy_stream_data(In, Out), close(Out)),
                       close(In)).
