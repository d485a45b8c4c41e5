road(aarhus, vejle, 73).
road(aarhus, herning, 85).
road(herning, vejle, 70).
road(vejle, kolding, 30).
road(vejle, odense, 75).
road(kolding, odense, 70).
