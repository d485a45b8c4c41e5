% With no constraints, dif/2 refuses a difference that is not yet decided.
% stderr: it cannot wait
% status: 1

:- initialization(( dif(X, a), X = b )).
