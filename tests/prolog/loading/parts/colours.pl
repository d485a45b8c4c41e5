:- multifile colour/1.
colour(blue).
:- initialization((write('colours loaded'), nl)).
