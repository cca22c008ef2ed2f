# Kumar, Spezzano, Subrahmanian and Faloutsos (2016), without the ratings, from the SNAP collection.
_target_: twingreedy.pipeline.datasets.snap
url: https://snap.stanford.edu/data/soc-sign-bitcoinalpha.csv.gz
sha256: 1b2a970f327d0ceba0c57bd5919670257cbe4cc0704e2ddac09abc4b08e2ca4d
directed: true
groups: 5
rr_sets: 1000000
seed: 0
objective: monitoring
k: [10, 20, 50, 100, 200]
