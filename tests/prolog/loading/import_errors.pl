% error: 4 clashes with `shapes:area/2`
% error: 5 `words:helper/2` is not exported
:- use_module('parts/shapes').
:- use_module('parts/words').
:- use_module('parts/words', [helper/2]).
