% Regular expressions and tries. SWI-Prolog passes these tests too.
% flags: --test --dialect swi
% shows: passed, 0 failed

matches(Pattern, Text, Matches) :-
    re_split(Pattern, Text, Parts), findall(Match, ( nth0(Place, Parts, Match), Place mod 2 =:= 1 ), Matches).

example("-?\\d+(\\.\\d+)?", "a-1.5 22", ["-1.5", "22"]).
example("(a|ab)(c|bcd)?", "aab abcd", ["a", "a", "abcd"]).
example("[^a-c ]+", "ad e", ["d", "e"]).
example("[]a\\-]+", "x]a-b", ["]a-"]).
example("[[:upper:]\\s]+", "aB Cd", ["B C"]).
example("\\W+", "a_b, c", [", "]).
example("\\bb\\w*", "ab bc", ["bc"]).
example("a{2}", "aaaaa", ["aa", "aa"]).
example("a{2,3}?", "aaaaa", ["aa", "aa"]).
example("a++a", "aaa", []).
example("(a*)*b", "aab", ["aab"]).
example("(?<=a).(?!c)", "abcadx", ["d"]).
example("(\\w)\\1", "abbcdd", ["bb", "dd"]).
example("^.|.$", "ab\ncd\n", ["a", "d"]).
example("^."/m, "ab\ncd\n", ["a", "c"]).
example("[^a]"/i, "aAb", ["b"]).
example("a b # c"/x, "a b ab", ["ab"]).

:- begin_tests(pcre).

test(syntax, [forall(example(Pattern, Text, Expected)), Found == Expected]) :- matches(Pattern, Text, Found).
test(match) :- re_match("a.b"/s, 'a\nb'), \+ re_match("a.b", 'a\nb'), \+ re_match(b, ab, [anchored(true)]).
test(compiled) :- re_compile("B", Regex, [caseless(true)]), re_match(Regex, ab).
test(numbers, Parts == [a, 1, b, 22, '']) :- re_split("\\d+"/n, "a1b22", Parts).
test(first, New == "bxnana") :- re_replace("a", "x", "banana", New).
test(groups, New == bnanaa) :- re_replace("(a)(?<n>n)"/ga, "${n}$1", "banana", New).
test(unclosed, error(syntax_error(_))) :- re_match("a(", "b").

:- end_tests(pcre).

:- begin_tests(tries).

test(outlives_backtracking, Pairs == [1-a, 2-c]) :-
    trie_new(Trie), trie_new(Other), trie_insert(Other, 1, z),
    forall(member(K-V, [1-a, 2-b, 3-b, 2-c]), trie_update(Trie, K, V)), trie_delete(Trie, 3, b),
    setof(K-V, trie_gen(Trie, K, V), Pairs).
test(variants) :-
    trie_new(Trie), trie_insert(Trie, f(X, X), 1), \+ trie_insert(Trie, f(Y, Y), 1), \+ trie_lookup(Trie, f(_, _), _),
    trie_lookup(Trie, f(Y, Y), 1), trie_property(Trie, value_count(1)).
test(other_value, error(permission_error(modify, trie_key, a))) :-
    trie_new(Trie), trie_insert(Trie, a, 1), trie_insert(Trie, a, 2).
test(destroyed, error(existence_error(trie, _))) :- trie_new(Trie), trie_destroy(Trie), trie_lookup(Trie, a, _).

:- end_tests(tries).
