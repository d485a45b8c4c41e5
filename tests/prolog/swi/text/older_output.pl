% `writef`, `display`, message lines, streams as text, the contexts of errors, and goals that run at the end.
:- initialization(main).

main :-
    at_halt(writeln(last)), at_halt(fail), at_halt(writeln(first_to_end)),
    forall(member(Template, ['%3r|', '%3l|', '%3c|']),
           ( forall(member(Text, ['', a, ab, abc, abcd]), writef(Template, [Text])), nl )),
    writef('%s %s %w\n', [`codes`, "string"]),
    display("a" + 'B' + [a] + {x}), display(user_output, [b]), nl,
    print_message_lines(user_output, '> ', [a, nl, b, nl]),
    current_output(Stream), format(atom(Name), '~w', [Stream]), sub_atom(Name, 0, 11, _, Start), writeln(Start),
    forall(member(Goal, [1 = 2, throw(ball)]), catch(assertion(Goal), error(Error, _), ( print(Error), nl ))),
    atom_concat(no_such, '_predicate', Missing),
    catch(Missing, error(existence_error(_, Indicator), context(_, _)), writeln(Indicator)),
    catch(open(no_such_file, read, _), error(_, context(_, Reason)), writeln(Reason)),
    halt.

% flags: --dialect swi
% stdout:    |  a| ab| abc| abcd|
% stdout:    |a  |ab |abc |abcd |
% stdout:    | a | ab | abc | abcd |
% stdout: codes %s string
% stdout: +(+(+("a",'B'),'[|]'(a,[])),{}(x))'[|]'(b,[])
% stdout: > a
% stdout: > b
% stdout: <stream>(0x
% stdout: assertion_error(fail,user:(1=2))
% stdout: assertion_error(ball,user:throw(ball))
% stdout: no_such_predicate/0
% stdout: No such file or directory
% stdout: first_to_end
% stdout: last
