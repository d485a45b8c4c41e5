% A bundled library is there when one of its names is mentioned, and gives way to the program's own.
% stdout: [a-1]
% stdout: mine
% stdout: asserted
% stdout: own digit
% stdout: 42
% stdout: made while running
% stdout: module
% stdout: while compiling
% stdout: []
:- use_module(library(dcg/basics)).
:- use_module(parts/rbtrees).

rb_size(_, mine).

digit(_) --> { write('own digit'), nl }.

term_expansion(early, early(Text)) :- option(text(Text), [text('while compiling')]).
early.

main :-
    list_to_rbtree([a-1], Tree), rb_visit(Tree, Pairs), write(Pairs), nl,
    rb_size(Tree, Size), write(Size), nl,
    assertz(rb_keys(_, asserted)), rb_keys(Tree, Keys), write(Keys), nl,
    phrase(digit(_), []), atom_codes('42', Codes), phrase(integer(Number), Codes), write(Number), nl,
    atom_concat(rb_, empty, Name), call(Name, Empty), ( nonvar(Empty) -> write('made while running') ; true ), nl,
    kind(Kind), write(Kind), nl,
    early(Text), write(Text), nl,
    findall(M, ( current_predicate(M:rb_empty/_) ; current_predicate(rb_visit/2) ), Found), write(Found), nl.
