% A part of library(clpfd): FD sets. One is `empty`, `from_to(Low, High)` or `split(Hole, Lower, Higher)`, where an end
% is `inf`, `sup` or `n(Integer)`. The operations write a domain, and have the runtime put it in order.

is_fdset(Set) :- ground(Set), fdset_spans(Set, _).

empty_fdset(empty).

empty_interval(Low, High) :- ( ( Low == sup ; High == inf ) -> true ; Low \== inf, High \== sup, Low > High ).

fdset_parts(Set, Low, High, Rest) :-
    (   nonvar(Set) -> fdset_spans(Set, [Low-High|Spans]), spans_fdset(Spans, Rest)
    ;   \+ empty_interval(Low, High),
        fdset_spans(Rest, Spans),
        ( Spans = [Next-_|_] -> integer(High), integer(Next), Next > High + 1 ; true ),
        spans_fdset([Low-High|Spans], Set)
    ).

fdset_interval(Set, Low, High) :- fdset_parts(Set, Low, High, empty).

fdset_singleton(from_to(n(X), n(X)), X) :- integer(X).

fdset_min(Set, Least) :- fdset_spans(Set, [Least-_|_]).

fdset_max(Set, Most) :- fdset_spans(Set, Spans), last(Spans, _-Most).

fdset_size(Set, Size) :- fdset_spans(Set, Spans), foldl(add_size, Spans, 0, Size).

add_size(Low-High, Before, Size) :-
    ( integer(Low), integer(High), integer(Before) -> Size is Before + High - Low + 1 ; Size = sup ).

list_to_fdset(Integers, Set) :-
    must_be(list(integer), Integers), union_of(Integers, Domain), range_to_fdset(Domain, Set).

fdset_to_list(Set, Integers) :- fdset_size(Set, Size), Size \== sup, findall(X, fdset_member(X, Set), Integers).

range_to_fdset(Domain, Set) :- '$fd_spans'(Domain, Spans), spans_fdset(Spans, Set).

fdset_to_range(Set, Domain) :-
    fdset_spans(Set, Spans), maplist(span_range, Spans, Ranges), union_of(Ranges, Domain).

span_range(Low-High, Range) :- ( Low == High -> Range = Low ; Range = Low..High ).

fdset_add_element(Set, X, Larger) :- fdset_singleton(Single, X), fdset_union(Set, Single, Larger).

fdset_del_element(Set, X, Smaller) :- fdset_singleton(Single, X), fdset_subtract(Set, Single, Smaller).

fdset_disjoint(Set, Other) :- fdset_intersection(Set, Other, empty).

fdset_intersect(Set, Other) :- \+ fdset_disjoint(Set, Other).

fdset_intersection(Set, Other, Both) :- fdset_complement(Other, Outside), fdset_subtract(Set, Outside, Both).

fdset_member(X, Set) :-
    fdset_spans(Set, Spans),
    (   var(X) -> fdset_size(Set, Size), Size \== sup, member(Low-High, Spans), between(Low, High, X)
    ;   integer(X), X in_set Set
    ).

fdset_eq(Set, Other) :- fdset_spans(Set, Spans), fdset_spans(Other, Spans).

fdset_subset(Set, Other) :- fdset_subtract(Set, Other, empty).

fdset_subtract(Set, Other, Rest) :-
    fdset_to_range(Set, Domain), fdset_to_range(Other, Gone), range_to_fdset(\ ((\ Domain) \/ Gone), Rest).

fdset_union(Set, Other, Union) :- fdset_union([Set, Other], Union).

fdset_union(Sets, Union) :-
    maplist(fdset_to_range, Sets, Domains), union_of(Domains, Domain), range_to_fdset(Domain, Union).

fdset_complement(Set, Outside) :- fdset_to_range(Set, Domain), range_to_fdset(\ Domain, Outside).

% The union of some integers or domains.
union_of([], 1..0).
union_of([First|Others], Domain) :- foldl(united, Others, First, Domain).

united(Part, Before, Before \/ Part).

fdset_spans(Set, Spans) :- fdset_spans(Set, Found, []), Spans = Found.

fdset_spans(Set, Spans, Rest) :-
    must_be(nonvar, Set),
    (   Set = from_to(From, To) -> end(From, Low), end(To, High), Spans = [Low-High|Rest]
    ;   Set = split(_, Lower, Higher) -> fdset_spans(Lower, Spans, Later), fdset_spans(Higher, Later, Rest)
    ;   Set == empty, Spans = Rest
    ).

end(inf, inf) :- !.
end(sup, sup) :- !.
end(n(Integer), Integer) :- integer(Integer).

% A balanced tree.
spans_fdset(Spans, Set) :- length(Spans, Count), spans_fdset(Count, Spans, [], Made), Set = Made.

spans_fdset(0, Rest, Rest, empty) :- !.
spans_fdset(1, [Low-High|Rest], Rest, from_to(From, To)) :- !, end(From, Low), end(To, High).
spans_fdset(Count, Spans, Rest, split(Hole, Lower, Higher)) :-
    Half is Count // 2, Others is Count - Half,
    spans_fdset(Half, Spans, Later, Lower), spans_fdset(Others, Later, Rest, Higher),
    fdset_max(Lower, Most), Hole is Most + 1.
