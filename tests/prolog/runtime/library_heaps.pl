% Priority queues. The answers are SWI-Prolog's.
% stdout: all hold

:- use_module(library(heaps)).
:- include('cases.inc').

case(all(L, ( list_to_heap([3-c, 1-a, 2.5-b, 5-e, 4-d], H), heap_to_list(H, L) ), [[1-a, 2.5-b, 3-c, 4-d, 5-e]])).
case(all(P-K-N, ( singleton_heap(H, 2, b), add_to_heap(H, 1, a, I), min_of_heap(I, P, K), heap_size(I, N) ), [1-a-2])).
case(all(L, ( list_to_heap([b-1], H), list_to_heap([a-2], I), merge_heaps(H, I, J), heap_to_list(J, L) ), [[a-2, b-1]])).
case(yes(( singleton_heap(H, 1, a), get_from_heap(H, 1, a, I), empty_heap(I) ))).
case(no(( empty_heap(H), get_from_heap(H, _, _, _) ))).
