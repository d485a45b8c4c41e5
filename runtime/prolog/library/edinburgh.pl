% The input, output and database predicates of Edinburgh Prolog.

see(Source) :- '$edinburgh_stream'(Source, read, user_input, Stream), set_input(Stream).

tell(Sink) :- '$edinburgh_stream'(Sink, write, user_output, Stream), set_output(Stream).

append(Sink) :- '$edinburgh_stream'(Sink, append, user_output, Stream), set_output(Stream).

seeing(Name) :- current_input(Stream), '$edinburgh_name'(Stream, user_input, Name).

telling(Name) :- current_output(Stream), '$edinburgh_name'(Stream, user_output, Name).

'$edinburgh_name'(Stream, Standard, Name) :-
    ( '$dialect_has'(lenient_streams), stream_property(Stream, alias(Standard)) -> Name = user ; Name = Stream ).

seen :- current_input(Stream), set_input(user_input), '$edinburgh_close'(Stream).

told :- current_output(Stream), set_output(user_output), '$edinburgh_close'(Stream).

:- dynamic('$edinburgh_file'/3).

'$edinburgh_stream'(Name, Mode, Standard, Stream) :-
    (   Name == user -> Stream = Standard
    ;   string(Name) -> atom_string(File, Name), '$edinburgh_stream'(File, Mode, Standard, Stream)
    ;   \+ atom(Name) -> Stream = Name
    ;   stream_property(_, alias(Name)) -> Stream = Name
    ;   '$edinburgh_file'(Name, Standard, Open) -> Stream = Open
    ;   open(Name, Mode, Stream), assertz(system:'$edinburgh_file'(Name, Standard, Stream))
    ).

'$edinburgh_close'(Stream) :- retractall(system:'$edinburgh_file'(_, _, Stream)), close(Stream).

get0(Code) :- get_code(Code).

get(Code) :- get_code(Next), ( Next >= 0, Next =< 32 -> get(Code) ; Code = Next ).

skip(Character) :- atom(Character), atom_codes(Character, [Code]), !, skip(Code).
skip(Code) :- get_code(Next), ( ( Next < 0 ; Next =:= Code ) -> true ; skip(Code) ).

put(Character) :- ( atom(Character) -> put_char(Character) ; Code is Character, put_code(Code) ).

display(Term) :-
    ( '$dialect_has'(extended_writing) -> More = [quoted(true), no_lists(true), brace_terms(false)] ; More = [] ),
    write_term(Term, [ignore_ops(true)|More]).

ttyflush :- flush_output(user_output).

ttynl :- nl(user_output), ttyflush.

flush :- flush_output.

prompt1(Text) :- ( '$is_terminal'(user_input) -> format(user_output, '~a', [Text]) ; true ).

% Reading shows no prompt, so this only keeps a value for programs that save and restore it.
prompt(Old, New) :- ( nb_current('$prompt', Kept) -> Old = Kept ; Old = '' ), nb_setval('$prompt', New).

writef(Format) :- writef(Format, []).

writef(Format, Arguments) :- string_chars(Format, Chars), '$writef'(Chars, Arguments).

'$writef'([], _).
'$writef'([Char|Chars], Arguments) :-
    (   Char == '%', Chars = [Letter|Rest], Arguments = [Argument|Others], '$writef_directive'(Letter, Directive)
    ->  format(Directive, [Argument]), '$writef'(Rest, Others)
    ;   Char == (\), Chars = [Letter|Rest], memberchk(Letter, [n, l])
    ->  nl, '$writef'(Rest, Arguments)
    ;   put_char(Char), '$writef'(Chars, Arguments)
    ).

'$writef_directive'(w, '~w').
'$writef_directive'(d, '~w').
'$writef_directive'(p, '~p').
'$writef_directive'(s, '~s').

:- meta_predicate abolish(:, ?).
abolish(Name, Arity) :- abolish(Name/Arity).

% Declarations that other compilers need, and this one does not.
mode(_).

require(_).
