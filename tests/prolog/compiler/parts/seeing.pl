:- module(seeing, [seen/2]).
:- meta_predicate(seen(:, ?)).
seen(Term, Term).
