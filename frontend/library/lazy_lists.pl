% library(lazy_lists): lists that a goal makes as they are looked at. They work as those of library(pure_input) do.
:- module(lazy_lists, [lazy_list/2, lazy_list/3, lazy_list_materialize/1, lazy_list_length/2, lazy_get_codes/4,
                       lazy_read_terms/4, lazy_read_lines/4]).
:- autoloaded.
:- use_module(library(option)).

:- meta_predicate lazy_list(2, -), lazy_list(3, +, -).

% call(Next, List, Tail) gives some more elements, and at the end binds Tail to [].
lazy_list(Next, List) :- put_attr(Lazy, lazy_lists, lazy(slices(Next), unmade)), List = Lazy.

% call(Next, State, Later, Element) gives one more, and at the end fails.
lazy_list(Next, State, List) :- put_attr(Lazy, lazy_lists, lazy(steps(Next, State), unmade)), List = Lazy.

attr_unify_hook(Lazy, Value) :-
    ( Lazy = lazy(Source, unmade) -> once(more(Source, Made)), nb_setarg(2, Lazy, Made) ; true ),
    arg(2, Lazy, Elements-Next),
    ( Next == end -> Tail = [] ; put_attr(Tail, lazy_lists, Next) ),
    append(Elements, Tail, List),
    Value = List.

more(slices(Goal), Elements-Next) :-
    call(Goal, List, Tail),
    ( Tail == [] -> Next = end ; Tail = [], Next = lazy(slices(Goal), unmade) ),
    Elements = List.
more(steps(Goal, State), Made) :-
    ( call(Goal, State, Later, Element) -> Made = [Element]-lazy(steps(Goal, Later), unmade) ; Made = []-end ).

attribute_goals(_, Rest, Rest).

lazy_list_materialize(List) :- lazy_list_length(List, _).

lazy_list_length(List, Length) :- count(List, 0, Length).

count(List, Before, Length) :-
    (   var(List), \+ attvar(List) -> instantiation_error(List)
    ;   List = [_|Rest] -> Next is Before + 1, count(Rest, Next, Length)
    ;   List = [] -> Length = Before
    ;   type_error(list, List)
    ).

lazy_get_codes(Stream, Most, List, Tail) :- slice(Most, code(Stream), List, Tail).

lazy_read_terms(Stream, Options, List, Tail) :-
    select_option(chunk(Most), Options, Others, 10), slice(Most, term(Stream, Others), List, Tail).

lazy_read_lines(Stream, Options, List, Tail) :-
    option(chunk(Most), Options, 10), option(as(Type), Options, string),
    must_be(oneof([atom, string, codes, chars]), Type),
    slice(Most, line(Stream, Type), List, Tail).

slice(Most, Source, List, Tail) :-
    (   Most =< 0 -> List = Tail
    ;   item(Source, Item) -> List = [Item|Rest], Fewer is Most - 1, slice(Fewer, Source, Rest, Tail)
    ;   List = [], Tail = []
    ).

item(code(Stream), Code) :- get_code(Stream, Code), Code >= 0.
item(term(Stream, Options), Term) :- read_term(Stream, Term, Options), Term \== end_of_file.
item(line(Stream, Type), Line) :-
    read_line_to_codes(Stream, Codes), is_list(Codes),
    Sink =.. [Type, Line], format(Sink, '~s', [Codes]).
