% Facts whose names the library has too.
when(party, friday).
frozen(lake, january).
edges(cube, 12).
simple(sum).
