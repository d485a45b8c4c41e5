% The less used predicates on terms, with the rest of library(terms) and library(occurs).
:- module(more_terms, [
    functor/4, same_functor/2, same_functor/3, same_functor/4, is_most_general_term/1,
    nonground/2, term_singletons/2, numbervars/4, var_number/2, copy_term/4, free_variables/2, free_variables/4,
    subsumes/2, term_subsumer/3, term_factorized/3, term_size/2, term_hash/4, hash_term/2, variant_hash/2,
    mapsubterms/3, mapsubterms_var/3, foldsubterms/4, foldsubterms/5,
    contains_var/2, free_of_term/2, free_of_var/2, occurrences_of_term/3, occurrences_of_var/3,
    sub_term_shared_variables/3, existence_error/3
]).
:- autoloaded.
:- meta_predicate mapsubterms(2, ?, ?), mapsubterms_var(2, ?, ?), foldsubterms(3, +, +, -), foldsubterms(4, +, ?, +, -).

existence_error(Kind, Culprit, Set) :- throw(error(existence_error(Kind, Culprit, Set), _)).

% Names and arities

functor(Term, Name, Arity, Type) :-
    (   compound(Term) -> compound_name_arity(Term, Name, Arity), is_either(Type, compound, callable)
    ;   nonvar(Term)
    ->  Name = Term, Arity = 0,
        ( ( atom(Term) ; Term == [] ) -> is_either(Type, atom, callable) ; Type = atomic )
    ;   Arity == 0, var(Type), callable(Name) -> instantiation_error(Type)
    ;   ( Type == compound -> compound_name_arity(Term, Name, Arity) ; functor(Term, Name, Arity) ),
        functor(Term, Name, Arity, Type)
    ).

is_either(Type, First, Second) :- ( Type = First -> true ; Type = Second ).

same_functor(Left, Right) :- same_functor(Left, Right, _, _).

same_functor(Left, Right, Arity) :- same_functor(Left, Right, _, Arity).

same_functor(Left, Right, Name, Arity) :-
    (   nonvar(Left) -> functor(Left, Name, Arity, Type), functor(Right, Name, Arity, Type)
    ;   nonvar(Right) -> same_functor(Right, Left, Name, Arity)
    ;   functor(Left, Name, Arity), functor(Right, Name, Arity)
    ).

is_most_general_term(Term) :-
    (   is_list(Term) -> Arguments = Term
    ;   compound(Term) -> Term \= [_|_], compound_name_arguments(Term, _, Arguments)
    ;   atom(Term), Arguments = []
    ),
    term_variables(Arguments, Variables),
    Variables == Arguments,
    term_attvars(Variables, []).

% Variables

nonground(Term, Variable) :- term_variables(Term, [Variable|_]).

term_singletons(Term, Singletons) :-
    must_be(acyclic, Term),
    term_variables(Term, Variables),
    copy_term_nat(Variables-Term, Marks-Copy),
    occurrences(Copy, All, []),
    mark_repeated(All),
    unrepeated(Variables, Marks, Singletons).

occurrences(Term, Variables, Rest) :-
    (   var(Term) -> Variables = [Term|Rest]
    ;   compound(Term) -> compound_name_arguments(Term, _, Arguments), foldl(occurrences, Arguments, Variables, Rest)
    ;   Variables = Rest
    ).

% The first occurrence of a variable makes it seen(_), and the second seen(again).
mark_repeated([]).
mark_repeated([Mark|Marks]) :- ( var(Mark) -> Mark = seen(_) ; Mark = seen(again) ), mark_repeated(Marks).

unrepeated([], [], []).
unrepeated([Variable|Variables], [seen(Again)|Marks], Singletons) :-
    ( var(Again) -> Singletons = [Variable|More] ; Singletons = More ),
    unrepeated(Variables, Marks, More).

numbervars(Term, Start, End, Options) :-
    must_be(integer, Start),
    must_be(list, Options),
    ( memberchk(functor_name(Name), Options) -> must_be(atom, Name) ; Name = '$VAR' ),
    ( memberchk(attvar(Action), Options) -> must_be(atom, Action) ; Action = error ),
    term_variables(Term, All),
    partition(attvar, All, Attributed, Plain),
    (   Action == skip -> Variables = Plain
    ;   Action == bind -> maplist(del_attrs, Attributed), Variables = All
    ;   Action \== error -> domain_error(numbervar_attvar_option, Action)
    ;   Attributed = [_|_] -> type_error(free_of_attvar, Term)
    ;   Variables = All
    ),
    (   memberchk(singletons(true), Options), acyclic_term(Term)
    ->  term_singletons(Term, Singletons), exclude(attvar, Singletons, Lone), Blank =.. [Name, '_'],
        maplist(=(Blank), Lone)
    ;   true
    ),
    foldl(number_variable(Name), Variables, Start, End).

number_variable(Name, Variable, Number, Next) :-
    ( var(Variable) -> Variable =.. [Name, Number], Next is Number + 1 ; Next = Number ).

var_number(Term, Number) :- nonvar(Term), Term = '$VAR'(Number).

% Renames only the variables of Old.
copy_term(Old, Term, New, Copy) :-
    variables_except(Term, Old, Kept),
    copy_term(Kept-Old-Term, Copies-New-Copy),
    maplist(del_attrs, Copies),
    Copies = Kept.

variables_except(Term, Except, Variables) :-
    term_variables(Except, Known),
    term_variables(Known-Term, All),
    append(Known, Variables, All).

free_variables(Term, Variables) :- term_variables(Term, Variables).

% Adds to Known the variables of a goal that are not in Template, and that no `^`, negation or bagof/3
% binds.
free_variables(Goal, Template, Known, Free) :-
    (   var(Goal) -> ( contains_var(Goal, Template-Known) -> Free = Known ; append(Known, [Goal], Free) )
    ;   Goal = (\+ _) -> Free = Known
    ;   binder(Goal, Bound, Inner) -> free_variables(Inner, Bound-Template, Known, Free)
    ;   compound(Goal)
    ->  compound_name_arguments(Goal, _, Arguments), foldl(free_in(Template), Arguments, Known, Free)
    ;   Free = Known
    ).

free_in(Template, Goal, Known, Free) :- free_variables(Goal, Template, Known, Free).

binder(Bound^Goal, Bound, Goal).
binder(bagof(Template, Goal, Bag), Template, Goal-Bag).
binder(setof(Template, Goal, Set), Template, Goal-Set).

% Generality

subsumes(General, Specific) :- subsumes_term(General, Specific), General = Specific.

term_subsumer(Left, Right, General) :- subsumer(Left, Right, Found, t, _), General = Found.

% One variable stands for all pairs of subterms that differ in the same way.
subsumer(Left, Right, General, Before, After) :-
    (   Left == Right -> General = Left, After = Before
    ;   get_assoc(Left-Right, Before, General) -> After = Before
    ;   put_assoc(Left-Right, Before, General, Seen),
        (   compound(Left), compound(Right), same_functor(Left, Right)
        ->  same_functor(Left, General), Left =.. [_|Lefts], Right =.. [_|Rights], General =.. [_|Generals],
            foldl(subsumer, Lefts, Rights, Generals, Seen, After)
        ;   After = Seen
        )
    ).

% Puts a variable for each compound term that is met more than once.
term_factorized(Term, Skeleton, Substitutions) :-
    count_compounds(Term, t, Counts),
    assoc_to_list(Counts, Pairs),
    convlist(repeated, Pairs, Repeated),
    ord_list_to_assoc(Repeated, Variables),
    factored(Variables, Term, Skeleton),
    maplist(substitution(Variables), Repeated, Substitutions).

count_compounds(Term, Before, After) :-
    (   \+ compound(Term) -> After = Before
    ;   get_assoc(Term, Before, _) -> put_assoc(Term, Before, again, After)
    ;   put_assoc(Term, Before, once, Seen),
        compound_name_arguments(Term, _, Arguments),
        foldl(count_compounds, Arguments, Seen, After)
    ).

repeated(Term-again, Term-_).

factored(Variables, Term, Skeleton) :-
    (   \+ compound(Term) -> Skeleton = Term
    ;   get_assoc(Term, Variables, Variable) -> Skeleton = Variable
    ;   mapargs(factored(Variables), Term, Skeleton)
    ).

substitution(Variables, Term-Variable, Variable = Value) :- mapargs(factored(Variables), Term, Value).

% Sizes and hashes

% The cells that the term would take in SWI-Prolog if none of it were shared.
term_size(Term, Size) :- must_be(acyclic, Term), add_size(Term, 0, Size).

add_size(Term, Before, After) :-
    (   compound(Term)
    ->  compound_name_arguments(Term, _, Arguments), length(Arguments, Arity), Own is Before + Arity + 1,
        foldl(add_size, Arguments, Own, After)
    ;   float(Term) -> After is Before + 3
    ;   string(Term) -> string_length(Term, Length), After is Before + 3 + (Length + 1) // 8
    ;   After = Before
    ).

term_hash(Term, Depth, Range, Hash) :-
    must_be(nonneg, Depth),
    must_be(positive_integer, Range),
    top(Depth, Term, Top),
    term_hash(Top, Full),
    ( var(Full) -> true ; Hash is Full mod Range ).

top(Depth, Term, Top) :-
    (   Depth =:= 0 -> Top = []
    ;   compound(Term) -> Less is Depth - 1, mapargs(top(Less), Term, Top)
    ;   Top = Term
    ).

hash_term(Term, Hash) :- term_hash(Term, Hash).

variant_hash(Term, Hash) :- numbered(Term, Copy), term_hash(Copy, Hash).

numbered(Term, Copy) :- copy_term_nat(Term, Copy), numbervars(Copy, 0, _, [functor_name('$variant')]).

% Subterms

mapsubterms(Goal, Term, Mapped) :- foldsubterms(stateless(Goal), Term, Mapped, _, _).

stateless(Goal, Term, Mapped, State, State) :- call(Goal, Term, Mapped).

mapsubterms_var(Goal, Term, Mapped) :-
    (   call(Goal, Term, Mapped) -> true
    ;   compound(Term) -> mapargs(mapsubterms_var(Goal), Term, Mapped)
    ;   Mapped = Term
    ).

foldsubterms(Goal, Term, Before, After) :-
    (   var(Term) -> After = Before
    ;   call(Goal, Term, Before, After) -> true
    ;   compound(Term) -> compound_name_arguments(Term, _, Parts), foldl(foldsubterms(Goal), Parts, Before, After)
    ;   After = Before
    ).

foldsubterms(Goal, Term, Mapped, Before, After) :-
    (   var(Term) -> Mapped = Term, After = Before
    ;   call(Goal, Term, Mapped, Before, After) -> true
    ;   compound(Term)
    ->  compound_name_arguments(Term, Name, Parts),
        same_length(Parts, Results),
        compound_name_arguments(Mapped, Name, Results),
        foldl(foldsubterms(Goal), Parts, Results, Before, After)
    ;   Mapped = Term, After = Before
    ).

contains_var(Part, Term) :- sub_var(Part, Term).

free_of_term(Part, Term) :- \+ contains_term(Part, Term).

free_of_var(Part, Term) :- \+ sub_var(Part, Term).

occurrences_of_term(Part, Term, Count) :- aggregate_all(count, sub_term(Part, Term), Count).

occurrences_of_var(Part, Term, Count) :- aggregate_all(count, ( sub_term(Found, Term), Found == Part ), Count).

% The variables of Part that Term has outside it too.
sub_term_shared_variables(Part, Term, Shared) :-
    term_variables(Part, Variables),
    include(is_also_outside(Part, Term), Variables, Found),
    sort(Found, Shared).

is_also_outside(Part, Term, Variable) :-
    occurrences_of_var(Variable, Part, Inside),
    occurrences_of_var(Variable, Term, All),
    All > Inside.
