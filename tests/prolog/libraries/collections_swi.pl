% The same in the other dialect.
% flags: --test --dialect swi
% shows: passed, 0 failed
:- include(collections).
