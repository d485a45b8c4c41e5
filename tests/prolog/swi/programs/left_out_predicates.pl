% A predicate of a feature that is left out is an error only if the program can reach it.
% flags: --dialect swi
% error: 7:9 is for threads
% error: 7:40 is for dicts
% warning: 8:11 is for sockets
% warning: 9:10 SWI-Prolog has it built in
main :- thread_create(true, _, []), _, get_dict(a, _, _).
unused :- tcp_socket(_).
other :- dwim_match(a, b).
