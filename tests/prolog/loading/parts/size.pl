size(2).
