% One run reports every faulty clause.
% error: 10:5 syntax error: expected an operator
% error: 12:6 syntax error: this quote is not closed
% error: 13:1 `atom_length/2` is built into standard Prolog
% error: 14:1 cannot be a number
% error: 15:1 `3` stands where a goal is needed
% error: 16:1 cannot be a conjunction
% error: 17:1 type_error(callable, 5)
% error: 18:9 the text ends before the full stop
p(a b).
fine.
q :- 'open.
atom_length(_, 0).
7 :- fine.
r :- fine, 3.
s, t.
u --> 5.
v :- end
