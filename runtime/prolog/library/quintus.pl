% From Quintus Prolog: arithmetic functions as predicates, and other names for built-ins.

abs(X, Y) :- Y is abs(X).
sign(X, Y) :- Y is sign(X).
floor(X, Y) :- Y is floor(X).
ceiling(X, Y) :- Y is ceiling(X).
round(X, Y) :- Y is round(X).
sqrt(X, Y) :- Y is sqrt(X).
log(X, Y) :- Y is log(X).
log10(X, Y) :- Y is log10(X).
sin(X, Y) :- Y is sin(X).
cos(X, Y) :- Y is cos(X).
tan(X, Y) :- Y is tan(X).
asin(X, Y) :- Y is asin(X).
acos(X, Y) :- Y is acos(X).
atan(X, Y) :- Y is atan(X).
atan2(Y, X, Angle) :- Angle is atan2(Y, X).
pow(X, Y, Power) :- Power is X ** Y.

raise_exception(Ball) :- throw(Ball).

:- meta_predicate on_exception(?, 0, 0).
on_exception(Ball, Goal, Handler) :- catch(Goal, Ball, Handler).

genarg(Place, Term, Argument) :- functor(Term, _, Arity), between(1, Arity, Place), arg(Place, Term, Argument).

simple(Term) :- \+ compound(Term).

skip_line :- skip(10).

skip_line(Stream) :- read_line_to_codes(Stream, _).
