% A file that is loaded while the program runs behaves as one that is compiled in.
:- include(parts/try).

term_expansion(end_of_file, _) :- prolog_load_context(module, later), writeln(ended), fail.

:- initialization(main).
main :-
    load_files('parts/later', [imports([size/2 as extent, word//0, op(_, _, is_in)])]),
    try(extent(by(2, 3), _)), try(extent(_, _)), try(phrase(word, _)), try(current_op(_, _, is_in)),
    try(current_op(_, _, by)), try(current_prolog_flag(double_quotes, _)),
    open_string("p(1). p(2).", Stream), load_files(text, [stream(Stream)]), try(findall(X, p(X), _)),
    unload_file('parts/later'), try(current_predicate(later:size/2)).
