# Alpaydin and Kaynak (1998), as scikit-learn ships them.
_target_: twingreedy.pipeline.datasets.digits
seed: 0
objective: facility_location
constraint: cardinality
k: [10, 20, 50, 100]
