% The default dialect's results where SWI-Prolog's dialect has others.
% stdout: a:b c:[d]
% stdout: type_error(list,f(x))
% stdout: type_error(character,f(x))
% stdout: [b]
% stdout: c
% stdout: own
portray(secret) :- write(hidden).

main :-
    format('~w ', a:b), format('~w~n', c:[d]),
    forall(member(Text, [f(x), [f(x)]]), catch(string_length(Text, _), error(Error, _), ( write(Error), nl ))),
    atom_string(ab, [a|Rest]), write(Rest), nl,
    list_to_assoc([a-1, b-2, c-3], Tree), del_assoc(b, Tree, _, Smaller), arg(1, Smaller, Root), write(Root), nl,
    assertz(print(own, fact)), print(Whose, fact), write(Whose), nl.
