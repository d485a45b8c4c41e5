% The same in the other dialect.
% flags: --test --dialect swi
% shows: passed, 0 failed
% env: TZ=CET-1CEST,M3.5.0,M10.5.0/3
:- include(formats).
