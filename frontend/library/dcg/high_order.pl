% library(dcg/high_order): nonterminals that take nonterminals. They both parse and generate.
:- module(dcg_high_order, [sequence//2, sequence//3, sequence//5, optional//2, foreach//2, foreach//3]).

:- meta_predicate sequence(3, ?, ?, ?), sequence(3, //, ?, ?, ?), sequence(//, 3, //, //, ?, ?, ?),
                  optional(//, //, ?, ?), foreach(0, //, ?, ?), foreach(0, //, //, ?, ?).

% The longest sequence comes first.
sequence(Element, List, Input, Rest) :- elements(List, Element, Input, Rest).

elements([X|Xs], Element, Input, Rest) :- call(Element, X, Input, Later), elements(Xs, Element, Later, Rest).
elements([], _, Rest, Rest).

% A separator settles the element before it, and another must follow.
sequence(Element, Separator, List, Input, Rest) :-
    (   List = [X|Xs], call(Element, X, Input, After)
    *-> (   Xs = [_|_], phrase(Separator, After, Later) -> !, separated(Xs, Element, Separator, Later, Rest)
        ;   Xs = [], Rest = After
        )
    ;   List = [], Rest = Input
    ).

separated([X|Xs], Element, Separator, Input, Rest) :-
    call(Element, X, Input, After),
    (   Xs = [_|_], phrase(Separator, After, Later) -> !, separated(Xs, Element, Separator, Later, Rest)
    ;   Xs = [], Rest = After
    ).

sequence(Start, Element, Separator, End, List, Input, Rest) :-
    phrase(Start, Input, A), sequence(Element, Separator, List, A, B), phrase(End, B, C), !, Rest = C.

optional(Match, Default, Input, Rest) :- ( phrase(Match, Input, Later) -> Rest = Later ; phrase(Default, Input, Rest) ).

foreach(Generator, Element, Input, Rest) :- foreach(Generator, Element, [], Input, Rest).

% The variables of Element that Generator lacks are shared by all its copies.
foreach(Generator, Element, Separator, Input, Rest) :-
    term_variables(Generator, Own),
    term_variables(Own-Element, All),
    append(Own, Shared, All),
    findall(Shared-Element, Generator, Copies),
    copies(Copies, Shared, Separator, Input, Rest).

copies([], _, _, Rest, Rest).
copies([Shared-Element|Copies], Shared, Separator, Input, Rest) :-
    phrase(Element, Input, After),
    (   Copies == [] -> Rest = After
    ;   phrase(Separator, After, Later), copies(Copies, Shared, Separator, Later, Rest)
    ).
