_target_: twingreedy.pipeline.problems.facility_location
redundancy: 1.0
constraint: partition
