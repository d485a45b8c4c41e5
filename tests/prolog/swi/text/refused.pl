% What is SWI-Prolog's syntax, and not ours, is named.
point(_{x: 1}).
field(Point, X) :- X = Point.x.
quoted({|string(X)||text|}).

% flags: --dialect swi
% error: 2 dicts are not supported
% error: 3 dicts are not supported
% error: 4 quasi-quotations are not supported
