% Calling grammar rules.

:- meta_predicate phrase(//, ?), phrase(//, ?, ?).
phrase(Body, List) :- phrase(Body, List, []).

phrase(Body, List, Rest) :-
    '$strip_module'(Body, _, Plain),
    ( callable(Plain) -> true ; '$dcg_literal'(Plain) ),
    '$phrase_lists'(List, Rest),
    ( ( '$dcg_construct'(Plain) ; string(Plain) ) -> '$phrase_body'(Body, List, Rest) ; call(Body, List, Rest) ).

% As phrase/3, for states that need not be lists.
:- meta_predicate call_dcg(//, ?, ?).
call_dcg(Body, Before, After) :-
    '$strip_module'(Body, _, Plain),
    ( callable(Plain) -> true ; '$dcg_literal'(Plain) ),
    ( ( '$dcg_construct'(Plain) ; string(Plain) ) -> '$phrase_body'(Body, Before, After) ; call(Body, Before, After) ).

'$dcg_literal'(Body) :- ( ( Body == [] ; string(Body) ) -> true ; must_be(callable, Body) ).

'$dcg_construct'(_:_).
'$dcg_construct'((_, _)).
'$dcg_construct'((_ ; _)).
'$dcg_construct'('|'(_, _)).
'$dcg_construct'((_ -> _)).
'$dcg_construct'((_ *-> _)).
'$dcg_construct'(\+ _).
'$dcg_construct'({}).
'$dcg_construct'({_}).
'$dcg_construct'(!).
'$dcg_construct'([]).
'$dcg_construct'([_|_]).

% The compiler makes this check too, where it calls a known nonterminal directly.
'$phrase_lists'(List, Rest) :- '$phrase_list'(List), '$phrase_list'(Rest).

'$phrase_list'(List) :- ( var(List) -> true ; List == [] -> true ; List = [_|_] -> true ; type_error(list, List) ).
