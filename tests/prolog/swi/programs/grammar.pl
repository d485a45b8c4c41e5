% Grammar rules with strings, open lists and any body to push back.
:- include(parts/try).

greeting --> "hi", ` `, call(word, "you"), "".
word(Text) --> Text.
peek(Codes), Codes --> [A, B], { Codes = [A, B] }.
rest(Tail) --> [a|Tail].
none() --> {}.
state(Old, New), [New] --> [Old].
count(N, M) :- M is N + 1.

:- initialization(main).
main :-
    try(phrase(greeting, `hi you`)), try(phrase(peek(_), [p, q, r], _)), try(phrase(rest([b]), [a, b, c], _)),
    try(phrase(none, [])), try(phrase("ab", _)), try(phrase([], [])), try(phrase(greeting, "hi you")),
    try(phrase(1, _)), try(phrase(_, [])), try(call_dcg((count, count), 1, _)), try(phrase(state(_, 2), [1], _)),
    forall(member(Rule, [(a, b --> "c"), (a --> [b|c]), ([a] --> b), ((a ; b) --> c), (a --> 1), ("a" --> b)]),
           try(dcg_translate_rule(Rule, _))).
