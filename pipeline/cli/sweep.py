from argparse import ArgumentParser, Namespace
from pathlib import Path


def configure(parser: ArgumentParser) -> None:
    example = "in Hydra's syntax: dataset=er,ba 'k=range(50,501,50)' epsilon=0.05,0.1"
    parser.add_argument("overrides", nargs="*", metavar="KEY=VALUES", help=example)
    parser.add_argument("--config", type=Path, help="start from a stored config.yaml")


def run(args: Namespace) -> int:
    from twingreedy.pipeline.config import resolve
    from twingreedy.pipeline.report.tables import summary
    from twingreedy.pipeline.sweep import sweep

    config = resolve(args.overrides, args.config)
    rows = sweep(config)
    print(summary(rows), f"Results and figures are in {config['output']}")
    return 0 if (rows.status == "ok").all() else 1
