% `print_message/2` as in SWI-Prolog: a message becomes lines, by `prolog:message//1` if that knows it, and
% `message_hook/3` may take them before they are printed.
:- module(message_hooks, [print_message/2]).
:- use_module(library(message_lines)).

:- multifile user:message_hook/3.
:- dynamic user:message_hook/3.

print_message(Kind, Message) :-
    must_be(nonvar, Kind),
    '$message_lines'(Message, Lines),
    (   \+ \+ user:message_hook(Message, Kind, Lines) -> true
    ;   prefix(Kind, Prefix) -> flush_output(user_output), print_message_lines(user_error, Prefix, Lines)
    ;   true
    ).

prefix(error, 'ERROR: ').
prefix(warning, 'Warning: ').
prefix(informational, '% ') :- \+ catch(current_prolog_flag(verbose, silent), error(_, _), fail).
prefix(information, '% ').
prefix(debug(_), '% ').
prefix(help, '').
prefix(query, '').
