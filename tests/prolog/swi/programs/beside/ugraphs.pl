% This only has the name of a library.
vertices(_, wrong).
