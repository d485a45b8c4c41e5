% Strings are a type of their own, and the built-ins on text take them.
% flags: --dialect swi

:- include(show).

main :-
    show(T, ( member(X, ["s", [], '[]', f(), 1r3]), findall(P, has_type(X, P), T) )),
    show(S, ( string_concat(ab, 1, S) ; atom_string(1.5, S) ; text_to_string([a, b], S) ; string_codes(S, [0'a]) )),
    show(A, ( atom_concat("a", "b", A) ; atom_string(A, "12") ; atom_chars(A, "ab") ; atom_concat('[', ']', A) )),
    show(L-R, string_concat(L, R, ab)),
    show(B-S, sub_string("héé", B, 2, _, S)),
    show(B, sub_atom("abab", B, _, _, "ab")),
    show(N, ( member(X, [ab, "abc", 1234, [a], [0'a, 0'b], []]), atom_length(X, N) )),
    show(N, atom_length(f(x), N)),
    show(L, split_string(" a , b ,, ", ",", " ", L)),
    show(yes, split_string("a,b", ",", "", [a, b])),
    show(yes, ( atom_string(ab, ab), atom_codes(ab, "ab"), string_upper(ab, 'AB'), string_chars(ab, [97, 98]) )),
    show(I-C, string_code(I, "aé", C)),
    show(C, get_string_code(3, "ab", C)),
    show(N, ( member(X, ["12", "0x1A", "1r2", "1 ", "a"]), number_string(N, X) )),
    show(N, number_codes(N, "/**/1")),
    show(A, ( atomic_list_concat([a, "b", 1], "-", A) ; atomic_list_concat(A, ",", "a,1") )),
    show(A, atomic_list_concat([a, [b]], A)),
    show(S, ( string_upper("straße", S) ; atomics_to_string([a, 1], S) ; normalize_space(string(S), " a  b ") )),
    show(S, sub_atom_icasechk('xAB', S, "ab")),
    show(A, atom_codes(A, [-1])),
    show(B, ( string_bytes("é😀", B, utf8) ; string_bytes("😀", B, utf16le) )),
    show(B, ( string_bytes(B, [0, 97], utf16be) ; string_bytes(B, [226, 130, 172], utf8) )),
    show(T, char_type('(', T)),
    show(C, ( char_type(C, xdigit(11)) ; char_type(C, to_lower('A')) ; limit(2, char_type(C, upper(_))) )),
    show(N, ( churn(20000, "", S), string_length(S, N) )).

has_type(X, atom) :- atom(X).
has_type(X, atomic) :- atomic(X).
has_type(X, callable) :- callable(X).
has_type(X, compound) :- compound(X).
has_type(X, string) :- string(X).
has_type(X, integer) :- integer(X).
has_type(X, rational) :- rational(X).

% Makes enough strings for their table to be swept, while one is kept.
churn(N, Kept, String) :-
    (   N =:= 0 -> String = Kept
    ;   string_concat("some text that is soon dropped ", N, _),
        ( N mod 5000 =:= 0 -> string_concat(Kept, N, Longer) ; Longer = Kept ),
        M is N - 1,
        churn(M, Longer, String)
    ).

% stdout: [[atomic,string],[atomic],[atom,atomic,callable],[callable,compound],[atomic,rational]]
% stdout: ["ab1","1.5","ab","a"]
% stdout: [ab,'12',ab,'[]']
% stdout: [""-"ab","a"-"b","ab"-""]
% stdout: [0-"hé",1-"éé"]
% stdout: [0,2]
% stdout: [2,3,4,1,2,0]
% stdout: type_error(text,f(x))
% stdout: [["a","b","",""]]
% stdout: []
% stdout: [yes]
% stdout: [1-97,2-233]
% stdout: domain_error(range(1,2),3)
% stdout: [12,26,1r2]
% stdout: syntax_error(illegal_number)
% stdout: ['a-b-1',[a,'1']]
% stdout: type_error(text,[b])
% stdout: ["STRAßE","a1","a b"]
% stdout: [1]
% stdout: type_error(character_code,-1)
% stdout: [[195,169,240,159,152,128],[61,216,0,222]]
% stdout: ["a","€"]
% stdout: [ascii,print,graph,punct,to_lower('('),to_upper('('),paren(')')]
% stdout: [b,a,'A','B']
% stdout: [19]
