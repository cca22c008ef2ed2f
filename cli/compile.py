from argparse import ArgumentParser, Namespace

from ..core.errors import unknown_name

_PROBLEMS = ("monitoring", "marketing", "summary")
_USUAL = "auto,greedy,twin_greedy,twin_greedy_fast,sample_greedy,fantom,residual_random_greedy"


def configure(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("problems", nargs="*", metavar="PROBLEM", help=f"default: {', '.join(_PROBLEMS)}")
    add("--algorithm", default=_USUAL, metavar="NAMES", help="between commas, or all")
    add("--budgets", action="store_true", help="for problems with budgets too")
    add("--oracle", default="fast", metavar="NAMES", help="fast (the default), or fast,plain")


def run(args: Namespace) -> int:
    from ..algorithms.registry import algorithms, find_algorithm
    from ..core.cache import cache_folder
    from .problem.rehearsal import rehearse

    for problem in set(args.problems) - set(_PROBLEMS):
        raise unknown_name("problem", problem, _PROBLEMS)
    names = algorithms() if args.algorithm == "all" else args.algorithm.split(",")
    chosen = list(map(find_algorithm, names))
    for problem in args.problems or _PROBLEMS:
        print(f"{problem} ...", flush=True)
        rehearse(problem, chosen, args.budgets, args.oracle.split(","))
    print(f"Compiled into {cache_folder()}.")
    return 0
