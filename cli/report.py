from argparse import ArgumentParser, Namespace
from pathlib import Path


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("folder", type=Path, metavar="DIR", help="a sweep's results folder")


def run(args: Namespace) -> int:
    from ..pipeline.report.document import write_report
    from ..pipeline.report.tables import summary
    from ..pipeline.store.results import latest

    print(summary(rows := latest(args.folder)))
    if write_report(rows, args.folder):
        print(f"The report is {args.folder / 'report.html'}")
    return 0
