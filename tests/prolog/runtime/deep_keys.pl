% Clauses whose keys differ only far inside are found, all of them and in order. That a lookup leaves no choice point
% shows that an index has told its clause from the others, so that it takes no longer when there are more of them.
% stdout: all hold

:- include('cases.inc').
:- style_check(-singleton).
:- dynamic([entry/2, wide/80, mixed/2, late/1, word/3]).

prefixed(Length, Tail, List) :- length(Prefix, Length), maplist(=(0'x), Prefix), append(Prefix, Tail, List).

leftward(0, Term, Term) :- !.
leftward(N, Inner, f(Term, pad)) :- M is N - 1, leftward(M, Inner, Term).

% head(Kind, Number, Head)
head(codes, I, entry(Key, _)) :- number_codes(I, Codes), prefixed(20, Codes, Key).
head(long_codes, I, entry(_, Key)) :- prefixed(700, [I], Key).
head(open_tail, I, entry(Key, Rest)) :- prefixed(20, [I|Rest], Key).
head(many_lengths, I, entry(Key, Rest)) :- Length is 20 + I, prefixed(Length, [end|Rest], Key).
head(beside_a_variable, I, entry(record(_, Key, _), _)) :- prefixed(20, [I], Key).
head(left_deep, I, entry(Key, _)) :- leftward(50, I, Key).
head(high_bits, I, entry(Key, _)) :- Key is I << 200.
head(float, I, entry(Key, _)) :- Float is I / 4.0, prefixed(9, [Float], Key).
head(last_argument, I, Head) :- prefixed(79, [I], Args), Head =.. [wide|Args].

is_indexed(Kind) :-
    retractall(entry(_, _)),
    forall(( between(1, 40, I), head(Kind, I, Head) ), assertz(Head)),
    forall(( member(I, [1, 2, 20, 39]), head(Kind, I, Head) ),
           ( is_only(Head), is_only(clause(Head, true)), is_only(retract(Head)), \+ Head )),
    head(Kind, 0, Absent), \+ Absent,
    abolish(entry/2), dynamic(entry/2).

is_only(Goal) :- \+ \+ ( call_cleanup(Goal, Ended = true), ( Ended == true -> true ; !, fail ) ).

% Random terms with variables at any depth, against a search with no index.
term(Depth, Term) :-
    random_between(1, 12, Pick),
    (   Pick =:= 1 -> true
    ;   ( Depth =:= 0 ; Pick =:= 2 ) -> random_member(Term, [a, b, 1, 1.0, 100000000000000000000, []])
    ;   Below is Depth - 1, term(Below, Inner),
        ( Pick < 10 -> term(0, Item), Term = [Item|Inner] ; term(Below, Other), random_member(Term, [f(Inner, Other), g(Inner)]) )
    ).

agrees(Goal) :-
    findall(I, mixed(Goal, I), Found),
    findall(I, ( mixed(Any, I), Any = Goal ), Found).

churns :-
    forall(between(1, 100, I), ( term(3, Key), assertz(mixed(k(Key), I)) )),
    forall(between(101, 300, I),
           (   term(3, Goal), agrees(k(Goal)),
               term(3, Key), ignore(retract(mixed(k(Goal), _))),
               ( I mod 2 =:= 0 -> asserta(mixed(k(Key), I)) ; assertz(mixed(k(Key), I)) )
           )).

case(yes(is_indexed(Kind))) :-
    member(Kind, [codes, long_codes, open_tail, beside_a_variable, left_deep, high_bits, float, last_argument]).
case(yes(after_rules)).
case(yes(of_many_lengths)).
case(yes(of_many_kinds)).
case(yes(( set_random(seed(1)), churns ))).
case(all(I, cyclic(I), [ring])).

after_rules :-
    forall(between(1, 6, I), assertz(( late(at(X, _)) :- X =:= -I ))),
    forall(between(1, 200, I), assertz(late(at(I, a)))),
    is_only(late(at(100, a))).

of_many_kinds :-
    forall(between(1, 20, Place),
           (   retractall(late(_)),
               forall(( between(1, 40, I), placed(Place, I, Fact) ), assertz(Fact)),
               placed(Place, 20, Goal), is_only(Goal)
           )).

placed(Place, I, late(Key)) :- functor(Key, f, Place), arg(Place, Key, I).

% A goal that is the start of a longer key, or that several keys start, still finds them all.
of_many_lengths :-
    forall(( between(1, 60, I), head(many_lengths, I, entry(Key, Rest)) ), assertz(word(Key, Rest, I))),
    forall(( between(1, 59, I), head(many_lengths, I, entry(Key, [more])) ), ( word(Key, _, Found), Found == I )),
    head(many_lengths, 30, entry(Whole, [more])), is_only(word(Whole, _, _)),
    prefixed(79, _, Open), findall(I, word(Open, _, I), [59, 60]),
    prefixed(25, _, Short), assertz(word(Short, _, short)), findall(I, word(Whole, _, I), [30, short]).

cyclic(Found) :-
    retractall(entry(_, _)),
    forall(( between(1, 40, I), head(codes, I, entry(Key, I)) ), assertz(entry(Key, I))),
    Ring = [0'x|Ring], assertz(entry(Ring, ring)),
    Twice = [0'x, 0'x|Twice], entry(Twice, Found).
