% Proves the goals that are not known until run time, and reads forms from standard input.
%
% An S-expression is a Prolog list, atom, integer or variable. The translator adds dispatch/2 and native_body/2.

top_level :-
    repeat,
    ask('Prolog> '),
    catch(( next_form(Form, Names) -> answer(Form, Names), fail ; true ), Ball, ( complain('', Ball), fail )),
    !.

next_form(Form, Names) :- read_datum(user_input, Form, Names).

answer(Form, Names) :-
    (   is_pair(Form), Form = [Prove|Goals], Prove == prove
    ->  begin_form(Names), solve_all(Goals), is_enough, !
    ;   '$report'('', warning, format('expected (prove goal ...)', []))
    ).

is_enough :- ask('MORE? '), ( read_datum(user_input, Answer, _) -> Answer == [] ; true ).

ask(Prompt) :- ( '$is_terminal'(user_input) -> write(user_output, Prompt), flush_output(user_output) ; true ).

% Names are the variables of the form, by which print_datum/2 calls those that are still unbound.
begin_form(Names) :- b_setval(names, Names), forget_history.

% An error ends its form, and the next one is run.
complain(Place, Ball) :-
    (   Ball = lisp(Problem) -> '$uncaught'(Place, format('~a', [Problem]))
    ;   Ball = error(evaluation_error(zero_divisor), _) -> complain(Place, lisp('division by zero'))
    ;   Ball = error(io_error(_, _), _) -> '$uncaught'(Place, Ball), halt
    ;   '$uncaught'(Place, Ball)
    ).

solve_all(Goals) :- ( is_pair(Goals) -> Goals = [Goal|Rest], solve(Goal), solve_all(Rest) ; true ).

solve(Goal) :- ( is_pair(Goal), Goal = [Name|Args], atom(Name) -> solve(Name, Args) ; search(Goal) ).

solve(if, Args) :- !, three(Args, If, Then, Else), ( solve(If) -> solve(Then) ; solve(Else) ).
solve(call, Args) :- !, three(Args, Goal, _, _), solve(Goal).
solve(lisp, Args) :- !, three(Args, Expression, Result, _), lisp(Expression, Result).
solve(setof, Args) :- !, three(Args, Template, Goal, List), findall(Template, solve(Goal), Found), reverse(Found, List).
solve('*assert', Args) :- !, three(Args, Clauses, _, _), add_clauses(Clauses).
solve('*retract', Args) :- !, three(Args, Clause, _, _), remove_clause(Clause).
solve(Name, Args) :- ( is_list(Args) -> dispatch(Name, Args) ; search([Name|Args]) ).

search(Goal) :- keys(Goal, Name, Key), stored(Name, Key, Goal, Body, _), run(Body).

run(goals(Goals)) :- solve_all(Goals).
run(native(Id, Variables)) :- native_body(Id, Variables).

% An element that is missing is nil.
three(List, First, Second, Third) :- split(List, First, Rest), split(Rest, Second, Later), split(Later, Third, _).

split(List, First, Rest) :- ( is_pair(List) -> List = [First|Rest] ; First = [], Rest = [] ).

is_pair(Term) :- nonvar(Term), Term = [_|_].
