from argparse import ArgumentParser, Namespace
from pathlib import Path


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("folder", type=Path, metavar="DIR", help="a sweep's results folder")


def run(args: Namespace) -> int:
    from twingreedy.pipeline import curves, figures, results

    rows = results.latest(args.folder)
    print(curves.summary(rows), *figures.draw(rows, args.folder / "figures"), sep="\n")
    return 0
