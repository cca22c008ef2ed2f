# Leskovec, Huttenlocher and Kleinberg (2010), from the SNAP collection.
_target_: twingreedy.pipeline.datasets.snap
url: https://snap.stanford.edu/data/wiki-Vote.txt.gz
sha256: d2afbedf262126f820c6b3dd9f39a6d68e6f5ea839c0508297032ca77578b28a
directed: true
groups: 5
rr_sets: 1000000
seed: 0
objective: marketing
k: [10, 20, 50, 100, 200]
