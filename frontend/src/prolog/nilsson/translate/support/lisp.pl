% The Lisp evaluator behind (lisp expression result).
%
% Variables have dynamic scope, as in MacLisp. The bindings are a list of Name-Value, innermost first, which each step
% takes and gives, since `setq` may change it.

:- dynamic global/2, function/2.

global('*infile*', []).
global('*outfile*', []).

% The variables of a value are new, as they are in the paper, where it is given a level of its own.
lisp(Expression, Result) :-
    eval(Expression, Value, [], _), ( atomic(Value) -> Result = Value ; copy_term(Value, Result) ).

eval(Form, Value, Before, After) :-
    (   is_pair(Form)
    ->  Form = [Operator|Operands],
        need_list(Operands),
        (   atom(Operator) -> form(Operator, Operands, Value, Before, After)
        ;   call_form(Operator, Operands, Value, Before, After)
        )
    ;   After = Before,
        (   var(Form) -> fault(Form, 'has no value')
        ;   \+ atom(Form) -> Value = Form
        ;   ( Form == [] ; Form == t ) -> Value = Form
        ;   memberchk(Form-Bound, Before) -> Value = Bound
        ;   Form == '*database*' -> database(Value)
        ;   global(Form, Global) -> Value = Global
        ;   fault(Form, 'has no value')
        )
    ).

form(quote, [Value], Value, Bindings, Bindings) :- !.
form(function, [Value], Value, Bindings, Bindings) :- !.
form(lambda, Rest, [lambda|Rest], Bindings, Bindings) :- !.
form(progn, Forms, Value, Before, After) :- !, progn(Forms, [], Value, Before, After).
form(cond, Clauses, Value, Before, After) :- !, cond(Clauses, Value, Before, After).
form(if, [Test, Then|Else], Value, Before, After) :- !, cond([[Test, Then], [t, []|Else]], Value, Before, After).
form(and, Forms, Value, Before, After) :- !, and(Forms, t, Value, Before, After).
form(or, Forms, Value, Before, After) :- !, or(Forms, Value, Before, After).
form(setq, Pairs, Value, Before, After) :- !, setq(Pairs, [], Value, Before, After).
form(let, [Specs|Body], Value, Before, After) :- !,
    need_list(Specs),
    let_parts(Specs, Names, Forms),
    call_form([lambda, Names|Body], Forms, Value, Before, After).
form(defun, [Name|Rest], Name, Bindings, Bindings) :- !,
    need_symbol(Name),
    ( is_primitive(Name) -> fault(Name, 'is built in') ; true ),
    retractall(function(Name, _)),
    assertz(function(Name, [lambda|Rest])).
form(Name, Operands, Value, Before, After) :- call_form(Name, Operands, Value, Before, After).

call_form(Function, Operands, Value, Before, After) :-
    eval_each(Operands, Arguments, Before, Middle),
    apply(Function, Arguments, Value, Middle, After).

eval_each([], [], Bindings, Bindings).
eval_each([Form|Forms], [Value|Values], Before, After) :-
    eval(Form, Value, Before, Middle), eval_each(Forms, Values, Middle, After).

progn([], Value, Value, Bindings, Bindings).
progn([Form|Forms], _, Value, Before, After) :-
    eval(Form, Last, Before, Middle), progn(Forms, Last, Value, Middle, After).

cond([], [], Bindings, Bindings).
cond([Clause|Clauses], Value, Before, After) :-
    need_list(Clause),
    split(Clause, Test, Body),
    eval(Test, Found, Before, Middle),
    ( Found == [] -> cond(Clauses, Value, Middle, After) ; progn(Body, Found, Value, Middle, After) ).

and([], Value, Value, Bindings, Bindings).
and([Form|Forms], _, Value, Before, After) :-
    eval(Form, Found, Before, Middle),
    ( Found == [] -> Value = [], After = Middle ; and(Forms, Found, Value, Middle, After) ).

or([], [], Bindings, Bindings).
or([Form|Forms], Value, Before, After) :-
    eval(Form, Found, Before, Middle),
    ( Found == [] -> or(Forms, Value, Middle, After) ; Value = Found, After = Middle ).

setq([], Value, Value, Bindings, Bindings).
setq([Name|Rest], _, Value, Before, After) :-
    need_symbol(Name),
    split(Rest, Form, Pairs),
    eval(Form, New, Before, Middle),
    (   select(Name-_, Middle, Name-New, Changed) -> true
    ;   Changed = Middle,
        ( Name == '*database*' -> set_database(New) ; retractall(global(Name, _)), assertz(global(Name, New)) )
    ),
    setq(Pairs, New, Value, Changed, After).

let_parts([], [], []).
let_parts([Spec|Specs], [Name|Names], [Form|Forms]) :-
    ( is_pair(Spec) -> three(Spec, Name, Form, _) ; Name = Spec, Form = [] ),
    let_parts(Specs, Names, Forms).

apply(Function, Arguments, Value, Before, After) :-
    (   atom(Function)
    ->  (   function(Function, Lambda) -> apply(Lambda, Arguments, Value, Before, After)
        ;   higher(Function, Arguments, Found, Before, Middle) -> Value = Found, After = Middle
        ;   primitive(Function, Arguments, Found) -> Value = Found, After = Before
        ;   is_primitive(Function) -> fault(Function, 'has the wrong number of arguments')
        ;   fault(Function, 'is not a function')
        )
    ;   is_list(Function), Function = [Lambda, Names|Body], Lambda == lambda
    ->  need_list(Names),
        ( bind(Names, Arguments, Before, Inner) -> true ; fault(Function, 'has the wrong number of arguments') ),
        progn(Body, [], Value, Inner, Changed),
        unbind(Names, Changed, After)
    ;   fault(Function, 'is not a function')
    ).

bind([], [], Bindings, Bindings).
bind([Name|Names], [Value|Values], Outer, Inner) :- need_symbol(Name), bind(Names, Values, [Name-Value|Outer], Inner).

unbind([], Bindings, Bindings).
unbind([_|Names], [_|Inner], Outer) :- unbind(Names, Inner, Outer).

higher(funcall, [Function|Arguments], Value, Before, After) :- apply(Function, Arguments, Value, Before, After).
higher(apply, [Function, Arguments], Value, Before, After) :-
    need_list(Arguments), apply(Function, Arguments, Value, Before, After).
higher(eval, [Form], Value, Before, After) :- eval(Form, Value, Before, After).
higher(mapcar, [Function, List], Values, Before, After) :-
    need_list(List), mapcar(List, Function, Values, Before, After).

mapcar([], _, [], Bindings, Bindings).
mapcar([X|Xs], Function, [Y|Ys], Before, After) :-
    apply(Function, [X], Y, Before, Middle), mapcar(Xs, Function, Ys, Middle, After).

% Fails for a name that is not a primitive's, and for the wrong number of arguments.
primitive(Name, Arguments, Value) :-
    (   on_numbers(Name, Operation)
    ->  forall(member(X, Arguments), ( integer(X) -> true ; fault(X, 'is not a number') )),
        arithmetic(Operation, Arguments, Value)
    ;   on_lists(Name, Arguments, Found) -> Value = Found
    ;   on_text(Name, Arguments, Found) -> Value = Found
    ;   Arguments = [Pair], path(Name, Letters), walk(Letters, Pair, Value)
    ).

is_primitive(Name) :-
    (   on_numbers(Name, _) -> true
    ;   path(Name, _) -> true
    ;   memberchk(Name, [quote, function, lambda, progn, cond, if, and, or, setq, let, defun, funcall, apply, eval,
                         mapcar, cons, list, append, reverse, length, member, assoc, not, null, atom, numberp, symbolp,
                         variablep, eq, equal, exploden, implode, read, princ, prin1, terpri, open, close])
    ).

on_numbers(plus, +).
on_numbers(+, +).
on_numbers(difference, difference).
on_numbers(-, -).
on_numbers(times, *).
on_numbers(*, *).
on_numbers(quotient, /).
on_numbers(/, /).
on_numbers(//, /).
on_numbers(remainder, remainder).
on_numbers(\, remainder).
on_numbers(add1, add1).
on_numbers('1+', add1).
on_numbers(sub1, sub1).
on_numbers('1-', sub1).
on_numbers(minus, minus).
on_numbers(abs, abs).
on_numbers(min, min).
on_numbers(max, max).
on_numbers(lessp, chain([<])).
on_numbers(<, chain([<])).
on_numbers(greaterp, chain([>])).
on_numbers(>, chain([>])).
on_numbers(<=, chain([<, =])).
on_numbers(>=, chain([>, =])).
on_numbers(=, chain([=])).
on_numbers(zerop, sign(=)).
on_numbers(plusp, sign(>)).
on_numbers(minusp, sign(<)).

arithmetic(+, Xs, Value) :- sum_list(Xs, Value).
arithmetic(*, Xs, Value) :- product(Xs, 1, Value).
arithmetic(-, [X|Xs], Value) :- ( Xs == [] -> Value is -X ; arithmetic(difference, [X|Xs], Value) ).
arithmetic(difference, [X|Xs], Value) :- sum_list(Xs, Sum), Value is X - Sum.
arithmetic(/, [X|Xs], Value) :- product(Xs, 1, Product), Value is X // Product.
arithmetic(remainder, [X, Y], Value) :- Value is X rem Y.
arithmetic(add1, [X], Value) :- Value is X + 1.
arithmetic(sub1, [X], Value) :- Value is X - 1.
arithmetic(minus, [X], Value) :- Value is -X.
arithmetic(abs, [X], Value) :- Value is abs(X).
arithmetic(min, Xs, Value) :- min_list(Xs, Value).
arithmetic(max, Xs, Value) :- max_list(Xs, Value).
arithmetic(sign(Sign), [X], Value) :- arithmetic(chain([Sign]), [X, 0], Value).
arithmetic(chain(Signs), [X, Y|Zs], Value) :-
    compare(Sign, X, Y),
    ( \+ memberchk(Sign, Signs) -> Value = [] ; Zs == [] -> Value = t ; arithmetic(chain(Signs), [Y|Zs], Value) ).

product([], Product, Product).
product([X|Xs], Before, Product) :- After is Before * X, product(Xs, After, Product).

on_lists(car, [Pair], Value) :- walk([a], Pair, Value).
on_lists(cdr, [Pair], Value) :- walk([d], Pair, Value).
on_lists(cons, [First, Rest], [First|Rest]).
on_lists(list, List, List).
on_lists(append, Lists, Value) :- joined(Lists, Value).
on_lists(reverse, [List], Value) :- need_list(List), reverse(List, Value).
on_lists(length, [List], Value) :- need_list(List), proper_length(List, Value).
on_lists(member, [X, List], Value) :-
    need_list(List), ( append(_, [Y|Ys], List), X == Y -> Value = [Y|Ys] ; Value = [] ).
on_lists(assoc, [X, List], Value) :-
    need_list(List),
    ( member(Pair, List), is_pair(Pair), Pair = [Y|_], X == Y -> Value = Pair ; Value = [] ).
on_lists(not, [X], Value) :- ( X == [] -> Value = t ; Value = [] ).
on_lists(null, [X], Value) :- on_lists(not, [X], Value).
on_lists(atom, [X], Value) :- ( is_pair(X) -> Value = [] ; Value = t ).
on_lists(numberp, [X], Value) :- ( integer(X) -> Value = t ; Value = [] ).
on_lists(symbolp, [X], Value) :- ( ( atom(X) ; var(X) ) -> Value = t ; Value = [] ).
on_lists(variablep, [X], Value) :- ( var(X) -> Value = t ; Value = [] ).
on_lists(eq, [X, Y], Value) :- ( X == Y, \+ is_pair(X) -> Value = t ; Value = [] ).
on_lists(equal, [X, Y], Value) :- ( X == Y -> Value = t ; Value = [] ).

joined([], []).
joined([List|Lists], Value) :-
    ( Lists == [] -> Value = List ; need_list(List), append(List, Rest, Value), joined(Lists, Rest) ).

% The letters between the `c` and the `r` of a name such as `cadr`, last first.
path(Name, Letters) :-
    atom_chars(Name, [c|Chars]),
    reverse(Chars, [r|Letters]),
    Letters \== [],
    forall(member(Letter, Letters), memberchk(Letter, [a, d])).

walk([], Value, Value).
walk([Letter|Letters], Pair, Value) :-
    ( ( Pair == [] ; is_pair(Pair) ) -> split(Pair, First, Rest) ; fault(Pair, 'is not a list') ),
    ( Letter == a -> walk(Letters, First, Value) ; walk(Letters, Rest, Value) ).

on_text(exploden, [X], Codes) :-
    printed(X, Text), ( atom(Text) -> atom_codes(Text, Codes) ; number_codes(Text, Codes) ).
on_text(implode, [List], Symbol) :- need_list(List), maplist(character, List, Codes), symbol(Codes, Symbol, _).
on_text(princ, [X|File], t) :- stream(File, user_output, Stream), print_datum(Stream, X).
on_text(prin1, Arguments, Value) :- on_text(princ, Arguments, Value).
on_text(terpri, File, []) :- stream(File, user_output, Stream), nl(Stream).
on_text(read, Arguments, Value) :-
    split(Arguments, File, AtEnd),
    stream([File], user_input, Stream),
    (   read_datum(Stream, Datum, _) -> Value = Datum
    ;   AtEnd = [Value] -> true
    ;   throw(lisp('there is nothing more to read'))
    ).
on_text(open, [Name, Way], Stream) :-
    need_symbol(Name),
    ( Way == in -> Mode = read ; Way == out -> Mode = write ; fault(Way, 'is neither `in` nor `out`') ),
    catch(open(Name, Mode, Stream), error(_, _), fault(Name, 'cannot be opened')).
on_text(close, [File], []) :- stream([File], user_input, Stream), ( Stream == user_input -> true ; close(Stream) ).

character(X, Code) :-
    (   integer(X), X >= 0, X =< 0x10ffff, \+ between(0xd800, 0xdfff, X) -> Code = X
    ;   atom(X), on_text(exploden, [X], [First|_]) -> Code = First
    ;   fault(X, 'is not a character')
    ).

% The stream that an optional argument names. With none, `nil` or `t`, that is the standard one.
stream([], Standard, Standard).
stream([File], Standard, Stream) :-
    (   ( File == [] ; File == t ) -> Stream = Standard
    ;   compound(File), \+ is_pair(File) -> Stream = File
    ;   fault(File, 'is not a file')
    ).

need_list(X) :- ( is_list(X) -> true ; fault(X, 'is not a list') ).

need_symbol(X) :- ( atom(X), X \== [], X \== t -> true ; fault(X, 'is not a name') ).

fault(Culprit, Problem) :-
    printed(Culprit, Text), atomic_list_concat(['`', Text, '` ', Problem], Message), throw(lisp(Message)).
