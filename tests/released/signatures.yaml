# Public names and the targets of conf/, with their parameters: *keyword-only, optional?
twingreedy.Cardinality: k
twingreedy.Constraint: ''
twingreedy.Counterexample: axiom sets explanation
twingreedy.Cut: graph
twingreedy.FacilityLocation: similarity redundancy?
twingreedy.Forest: edges
twingreedy.Graph: indptr indices weights directed label_array attributes?
twingreedy.Graph.from_edges: n sources targets weights? directed?
twingreedy.Graph.from_networkx: network weight? weighted?
twingreedy.Graph.from_pandas: edges directed?
twingreedy.Graph.from_scipy: matrix directed?
twingreedy.Independence: is_independent p? kind? rank?
twingreedy.InputError: ''
twingreedy.Marketing: graph products? costs? rr_sets? seed? probabilities? *sampler?
twingreedy.Marketing.estimate: selected
twingreedy.Marketing.heldout: sampler?
twingreedy.Marketing.seed_limit: k
twingreedy.Matching: edges
twingreedy.Objective: ''
twingreedy.OracleError: ''
twingreedy.Partition: groups caps
twingreedy.Problem: objective constraint lazy?
twingreedy.Problem.solution: elements? tabled?
twingreedy.Quotas: quotas
twingreedy.Revenue: graph exponent?
twingreedy.SetFunction: f n monotone?
twingreedy.TwinGreedyError: ''
twingreedy.UnsupportedError: ''
twingreedy.algorithm: '*guarantee? *ratio? *source? *needs? *checks? *flips_coins?'
twingreedy.algorithms.auto.auto: problem *effort? *epsilon? *lazy? *seed?
twingreedy.algorithms.continuous.buchbinder_feldman: problem *steps? *samples? *seed?
twingreedy.algorithms.exact.exact: problem *time_limit?
twingreedy.algorithms.greedy.greedy: problem *lazy?
twingreedy.algorithms.greedy.random: problem *seed?
twingreedy.algorithms.greedy.sample_greedy: problem *lazy? *seed?
twingreedy.algorithms.interlace.interlace_greedy: problem *lazy?
twingreedy.algorithms.local_search.local_search: problem *epsilon?
twingreedy.algorithms.repeated.fantom: problem *usm? *lazy? *seed?
twingreedy.algorithms.repeated.repeated_greedy: problem *usm? *lazy? *seed?
twingreedy.algorithms.residual.residual_random_greedy: problem *lazy? *seed?
twingreedy.algorithms.simultaneous.random_multi_greedy: problem *lazy? *seed?
twingreedy.algorithms.simultaneous.simultaneous_greedy: problem *lazy?
twingreedy.algorithms.simultaneous.simultaneous_greedy_fast: problem *epsilon? *lazy?
twingreedy.algorithms.twin.twin_greedy: problem *lazy?
twingreedy.algorithms.twin.twin_greedy_fast: problem *epsilon? *lazy?
twingreedy.check: subject n? samples? seed?
twingreedy.evaluate: objective selected
twingreedy.maximize: objective constraint? algorithm? *epsilon? *lazy? *seed? *certify?
twingreedy.pipeline.datasets.Dataset: graph groups? costs? rr_sets? seed? probabilities? direction_assumed?
twingreedy.pipeline.datasets.ba: n m groups rr_sets seed
twingreedy.pipeline.datasets.email_eu_core: url sha256 groups_url groups_sha256 rr_sets seed
twingreedy.pipeline.datasets.er: n p groups rr_sets seed
twingreedy.pipeline.datasets.file: path groups costs rr_sets seed
twingreedy.pipeline.datasets.flixster: path products_path groups rr_sets seed
twingreedy.pipeline.datasets.flixster_stand_in: n arcs exponent groups rr_sets seed
twingreedy.pipeline.datasets.points: n neighbours groups rr_sets seed
twingreedy.pipeline.datasets.polblogs: url sha256 rr_sets seed
twingreedy.pipeline.datasets.snap: url sha256 directed groups rr_sets seed
twingreedy.pipeline.datasets.social: n arcs exponent groups rr_sets seed
twingreedy.pipeline.problems.cardinality: dataset objective k
twingreedy.pipeline.problems.facility_location: dataset redundancy
twingreedy.pipeline.problems.marketing: dataset products
twingreedy.pipeline.problems.monitoring: dataset
twingreedy.pipeline.problems.partition: dataset objective k
twingreedy.pipeline.problems.partitions: dataset objective k p groups
twingreedy.pipeline.problems.revenue: dataset exponent
twingreedy.pipeline.problems.seed_limit: dataset objective k
twingreedy.read_graph: path directed? weighted?
twingreedy.upper_bound: objective constraint?
