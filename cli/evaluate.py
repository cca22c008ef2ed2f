import json
from argparse import ArgumentParser, Namespace

from .problem.arguments import add_problem


def configure(parser: ArgumentParser) -> None:
    add_problem(parser)
    parser.add_argument(
        "selection", metavar="SELECTION", help="nodes; for marketing, with products"
    )


def run(args: Namespace) -> int:
    from .problem.posing import pose
    from .problem.scoring import in_words, scores
    from .problem.selections import read_selection

    objective, constraint = pose(args)
    selected = read_selection(args.selection, objective, args.encoding)
    facts = {**scores(objective, selected), "feasible": constraint.is_feasible(selected)}
    verdict = "Feasible." if facts["feasible"] else "Not feasible: it exceeds a limit."
    print(json.dumps(facts) if args.json else "\n".join([*in_words(facts), verdict]))
    return 0
