% A grammar for JSON-like text: write a nested document to character codes, then scan and parse it again.

document(0, Seed, number(Seed)) :- !.
document(Depth, Seed, object([pair(id, number(Seed)), pair(tags, array([word(alpha), null, A])), pair(child, B)])) :-
    Below is Depth - 1,
    Left is (Seed * 31 + 7) mod 9973,
    Right is (Seed * 17 + 3) mod 9973,
    document(Below, Left, A),
    document(Below, Right, B).

text(number(N)) --> { number_codes(N, Codes) }, codes(Codes).
text(word(Word)) --> { atom_codes(Word, Codes) }, [34], codes(Codes), [34].
text(null) --> "null".
text(array(Items)) --> "[", texts(Items), "]".
text(object(Pairs)) --> "{ ", texts(Pairs), " }".
text(pair(Key, Value)) --> text(word(Key)), ": ", text(Value).

texts([Last]) --> !, text(Last).
texts([Item|Items]) --> text(Item), ", ", texts(Items).

codes([]) --> [].
codes([Code|Codes]) --> [Code], codes(Codes).

tokens(Tokens) --> " ", !, tokens(Tokens).
tokens([Token|Tokens]) --> token(Token), !, tokens(Tokens).
tokens([]) --> [].

token(number(N)) --> digit(D), digits(D, N).
token(text(Codes)) --> [34], quoted(Codes).
token(null) --> "null".
token(open_list) --> "[".
token(close_list) --> "]".
token(open_object) --> "{".
token(close_object) --> "}".
token(comma) --> ",".
token(colon) --> ":".

digit(D) --> [Code], { Code >= 0'0, Code =< 0'9, D is Code - 0'0 }.

digits(N0, N) --> digit(D), !, { N1 is N0 * 10 + D }, digits(N1, N).
digits(N, N) --> [].

quoted([]) --> [34], !.
quoted([Code|Codes]) --> [Code], quoted(Codes).

value(number(N)) --> [number(N)].
value(text(Codes)) --> [text(Codes)].
value(null) --> [null].
value(array([Item|Items])) --> [open_list], value(Item), items(Items), [close_list].
value(object([Pair|Pairs])) --> [open_object], pair(Pair), pairs(Pairs), [close_object].

items([Item|Items]) --> [comma], value(Item), items(Items).
items([]) --> [].

pair(Key-Value) --> [text(Key), colon], value(Value).

pairs([Pair|Pairs]) --> [comma], pair(Pair), pairs(Pairs).
pairs([]) --> [].

total(number(N), Sum0, Sum) :- Sum is Sum0 + N.
total(text(_), Sum, Sum).
total(null, Sum, Sum).
total(array(Items), Sum0, Sum) :- totals(Items, Sum0, Sum).
total(object(Pairs), Sum0, Sum) :- totals(Pairs, Sum0, Sum).
total(_-Value, Sum0, Sum) :- total(Value, Sum0, Sum).

totals([], Sum, Sum).
totals([Item|Items], Sum0, Sum) :- total(Item, Sum0, Sum1), totals(Items, Sum1, Sum).

parse(Codes, Sum) :-
    phrase(tokens(Tokens), Codes),
    phrase(value(Value), Tokens), !,
    total(Value, 0, Sum).

main :-
    document(8, 1, Document),
    phrase(text(Document), Codes),
    forall(between(1, 300, _), parse(Codes, _)),
    parse(Codes, Sum),
    write(Sum), nl.

:- initialization((main, halt)).
