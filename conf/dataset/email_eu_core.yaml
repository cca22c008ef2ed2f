# Yin, Benson, Leskovec and Gleich (2017), from the SNAP collection.
_target_: twingreedy.pipeline.datasets.email_eu_core
url: https://snap.stanford.edu/data/email-Eu-core.txt.gz
sha256: 23e0ca0bce21a053025e78f7e9691ac9210ae806a0689bd5edff3c3bac572d4c
groups_url: https://snap.stanford.edu/data/email-Eu-core-department-labels.txt.gz
groups_sha256: 91a089f21ee35eb224066456fa5322c8ad57c0f07b2da7a58a3220c72b5d54b5
rr_sets: 1000000
seed: 0
objective: monitoring
k: [1, 2, 4, 6, 8, 10]
