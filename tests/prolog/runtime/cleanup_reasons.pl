% setup_call_catcher_cleanup/4 tells a clean-up goal why it runs.
:- initialization(main).

main :-
    guarded(true),
    \+ guarded(fail),
    once(guarded(member(_, [1, 2]))),
    catch(guarded(throw(inside)), _, true),
    catch(( guarded(member(_, [1, 2])), throw(outside) ), _, true),
    setup_call_catcher_cleanup(true, true, fail, write(never)).

guarded(Goal) :- setup_call_catcher_cleanup(true, Goal, Reason, ( writeq(Reason), nl )).

% stdout: exit
% stdout: fail
% stdout: !
% stdout: exception(inside)
% stdout: external_exception(outside)
