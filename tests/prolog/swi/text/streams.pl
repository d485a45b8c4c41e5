% Streams, files and flags.
:- initialization(main).

show(Goal, Result) :- catch(( Goal -> print(Result) ; write(no) ), error(Error, _), print(Error)), nl.

main :-
    tmp_file_stream(File, Out, [extension(txt)]), format(Out, "ab\r\n c, d\né\x1A\", []),
    show(( line_count(Out, Lines), character_count(Out, Count), byte_count(Out, Bytes) ), Lines/Count/Bytes),
    close(Out), atom_string(File, Name),
    show(read_file_to_string(Name, All, []), All),
    open(Name, read, In, [no_such_option(1), encoding(utf8)]),
    show(( peek_code(In, a), peek_string(In, 3, Ahead), read_line_to_string(In, Line) ), Ahead-Line),
    show(( stream_property(In, position(Place)), findall(F-V, stream_position_data(F, Place, V), Fields) ), Fields),
    show(read_string(In, ",", " ", End, Field), End-Field),
    show(( read_pending_codes(In, Pending, []), read_pending_codes(In, Nothing, Tail) ), Pending-Nothing-Tail),
    close(In),
    file_name_extension(Base, _, File), atom_concat(Base, '.t[a-z]?', Pattern),
    show(expand_file_name(Pattern, [File]), yes),
    show(absolute_file_name(Base, File, [extensions([pl, txt]), access(read)]), yes),
    delete_file(File),
    show(absolute_file_name('/a/b/../c/./d', Path, []), Path),
    show(delete_file('no such file'), yes),
    show(( open_string("one two", Text), copy_stream_data(Text, current_output, 4), get_byte(Text, Byte) ), Byte),
    show(( open_null_stream(Null), with_output_to(Null, write(lost)), line_position(Null, Column) ), Column),
    show(( open_string("a b. c.", Faulty), \+ read_term(Faulty, _, [syntax_errors(quiet)]), read(Faulty, Next) ), Next),
    show(maplist(current_prolog_flag, [bounded, dialect, double_quotes, back_quotes, debug], Values), Values),
    show(current_prolog_flag(no_such_flag, _), yes),
    create_prolog_flag(mine, f("s"), []),
    show(( create_prolog_flag(mine, 2, [keep(true)]), current_prolog_flag(mine, M) ), M),
    show(( set_prolog_flag(counter, 1), set_prolog_flag(counter, one) ), yes),
    show(set_prolog_flag(version, 1), yes),
    show(set_prolog_flag(double_quotes, other), yes).

% flags: --dialect swi
% stdout: 3/12/13
% stdout: "ab\r\n c, d\né\u001A"
% stdout: "ab\r"-"ab"
% stdout: [char_count-4,line_count-2,line_position-0,byte_count-4]
% stdout: 44-"c"
% stdout: [32,100,10,233,26]-[]-[]
% stdout: yes
% stdout: yes
% stdout: '/a/c/d'
% stdout: existence_error(file,'no such file')
% stdout: one 116
% stdout: 4
% stdout: c
% stdout: [false,swi,string,codes,false]
% stdout: no
% stdout: f("s")
% stdout: type_error(integer,one)
% stdout: permission_error(modify,flag,version)
% stdout: domain_error(double_quotes,other)
