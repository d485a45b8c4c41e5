% The ways of writing a term, and their options.
:- initialization(main).

main :-
    Term = f('A b', "s", '$VAR'(1), '$VAR'('Name'), '\e', [1, 2], {a, b}, 1+2),
    forall(member(Way, [print, writeq, write_canonical]), ( call(Way, Term), nl )),
    write_canonical(g(X, _, Y, X, Y)), nl,
    forall(options(Options), ( write_term(f([1, 2, 3|t], {a}, -(1), a+'B'), Options), nl )),
    write_term(f(X, Y), [variable_names(['P' = X, 'Q' = Y]), fullstop(true), nl(true)]),
    forall(member(Wrong, [quoted(3), spacing(wide), priority(1300), variable_names([x = _])]),
           catch(write_term(a, [Wrong]), error(Error, _), ( print(Error), nl ))),
    Outer = f(Outer, Inner), Inner = [a|Inner], print(g(Outer)), nl,
    op(700, xfx, elsewhere:(===>)),
    writeq('===>'(a, b)), write(' '), write_term('===>'(a, b), [module(elsewhere)]), nl,
    term_string(Read, "a ===> b", [module(elsewhere)]), writeq(Read), nl,
    findall(Where, ( member(Where, [user, elsewhere]), current_op(_, _, Where:(===>)) ), Modules), writeq(Modules), nl.

options([quoted = true, no_such_option(1)]).
options([spacing(next_argument)]).
options([ignore_ops(true)]).
options([ignore_ops(true), brace_terms(false), dotlists(true)]).
options([no_lists(true), quoted(true)]).
options([max_depth(Depth)]) :- between(2, 4, Depth).

% flags: --dialect swi
% stdout: f('A b',"s",B,Name,'\u001B',[1,2],{a,b},1+2)
% stdout: f('A b',"s",B,Name,'\x1B\',[1,2],{a,b},1+2)
% stdout: f('A b',"s",'$VAR'(1),'$VAR'('Name'),'\x1B\',[1,2],{}(','(a,b)),+(1,2))
% stdout: g(A,_,B,A,B)
% stdout: f([1,2,3|t],{a},- 1,a+'B')
% stdout: f([1, 2, 3|t], {a}, - 1, a+B)
% stdout: f([1,2,3|t],{a},-(1),+(a,B))
% stdout: f(.(1,.(2,.(3,t))),{}(a),-(1),+(a,B))
% stdout: f('[|]'(1,'[|]'(2,'[|]'(3,t))),{a},- 1,a+'B')
% stdout: f([...|...],{...},- ...,... + ...)
% stdout: f([1|...],{a},- 1,a+B)
% stdout: f([1,2|...],{a},- 1,a+B)
% stdout: f(P,Q).
% stdout: type_error(bool,3)
% stdout: domain_error(spacing,wide)
% stdout: domain_error(operator_priority,1300)
% stdout: domain_error(variable_name,x)
% stdout: @(g(S_1),[S_1=f(S_1,S_2),S_2=[a|S_2]])
% stdout: ===>(a,b) a===>b
% stdout: ===>(a,b)
% stdout: [elsewhere]
