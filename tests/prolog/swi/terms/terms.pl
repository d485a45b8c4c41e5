% The order of terms, their parts, and the libraries on them.
% flags: --dialect swi

:- include(show).

main :-
    show(L, msort([f(a), z(), b, '[]', [], "z", 1, 1.0, 1r2, 0.75, 1.5NaN, [a], 'Z'(a, b), a(b, c), _], L)),
    show(L, sort([g, "g", [], f, '', e, "e", d, c, "", b, a], L)),
    show(L, sort([1, 1], @>=, [a(t(1)), b(t(2)), c(t(1))], L)),
    show(L, sort(2, @<, [a(1)], L)),
    show(S, ( L = [b, a|L], sort(L, S) )),
    show(N/A, ( member(T, [[a], "s", []]), functor(T, N, A) )),
    show(T, ( functor(T, '[|]', 2) ; T =.. ['[|]', a, []] ; [a] =.. T ; compound_name_arguments(T, f, []) )),
    show(N, functor(f(), N, _)),
    show(N-A, ( member(T, [f(), f(a, b)]), arg(N, T, A) )),
    show(C, catch(succ(a, _), error(_, context(C, _)), true)),
    show(C, catch(( zero(Z), _ is 1 // Z ), error(_, context(C, _)), true)),
    show(L, length(L, L)),
    show(L, reverse(L, [a, b])),
    show(X-L, findnsols(2, X, member(X, [a, b, c]), L)),
    show(T-E, ( T = f(X, _, X), numbervars(T, 0, E, [singletons(true), functor_name(v)]) )),
    show(X-Y-S, term_singletons(f(X, Y, X), S)),
    show(G, term_subsumer(f(a, b, a), f(c, b, c), G)),
    show(S-B, term_factorized(f(g(a), g(a), h(b)), S, B)),
    show(T, mapsubterms([a, b]>>true, f(a, [a], g(c)), T)),
    show(N, occurrences_of_var(X, f(X, _, X), N)),
    show(L, scanl([P, Q, V0, V]>>(V is V0 + P * Q), [1, 2], [3, 4], 0, L)),
    show(K-L, group_by(K, W, member(K-W, [b-1, a-2, b-3]), L)),
    show(A, ( list_to_assoc([a-1, b-2, c-3], T), del_assoc(b, T, _, A) )),
    show(L, ( list_to_heap([3-c, 1-a, 2-b], H), delete_from_heap(H, _, b, T), heap_to_list(T, L) )),
    show(W, ( is_digit(0'a, 16, W) ; to_upper(0'a, W) )),
    show(E, ( member(T-X, [text-1, string-a, chars-b, even-3, even-2]), catch(must_be(T, X), error(E, _), true) )).

zero(0).

:- multifile error:has_type/2.
error:has_type(even, X) :- X mod 2 =:= 0.

% stdout: [[A,1.5NaN,1r2,0.75,1.0,1,"z",[],'[]',b,z(),f(a),'Z'(a,b),[a],a(b,c)]]
% stdout: [["","e","g",[],'',a,b,c,d,e,f,g]]
% stdout: [[b(t(2)),a(t(1)),c(t(1))]]
% stdout: existence_error(argument,2,a(1))
% stdout: [[a,b]]
% stdout: ['[|]'/2,"s"/0,[]/0]
% stdout: [[A|B],[a],['[|]',a,[]],f()]
% stdout: domain_error(compound_non_zero_arity,f())
% stdout: [1-a,2-b]
% stdout: [system:succ/2]
% stdout: [(//)/2]
% stdout: []
% stdout: [[b,a]]
% stdout: [A-[a,b],B-[c]]
% stdout: [f(v(0),v('_'),v(0))-1]
% stdout: [A-B-[B]]
% stdout: [f(A,b,A)]
% stdout: [f(A,A,h(b))-[A=g(a)]]
% stdout: [f(b,[b],g(c))]
% stdout: [2]
% stdout: [[0,3,11]]
% stdout: [a-[2],b-[1,3]]
% stdout: [t(a,1,>,t,t(c,3,-,t,t))]
% stdout: [[1-a,3-c]]
% stdout: [10,65]
% stdout: [type_error(text,1),type_error(string,a),type_error(list(char),b),type_error(even,3),A]
