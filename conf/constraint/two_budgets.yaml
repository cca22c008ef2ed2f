# For the films: by rating and by year, on top of their genres.
defaults: [budget]
count: 2
cap: 10
