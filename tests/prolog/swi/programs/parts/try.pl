% Shows a goal as its first solution leaves it, or the formal part of its error.
try(Goal) :-
    catch(( Goal -> Shown = Goal ; Shown = failed ), error(Formal, _), Shown = Formal),
    \+ \+ ( numbervars(Shown, 0, _), print(Shown) ), nl.
