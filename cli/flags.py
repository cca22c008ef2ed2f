"""Flags that several commands share."""

from argparse import ArgumentParser
from pathlib import Path


def add_study(parser: ArgumentParser, default: Path | None = None) -> None:
    about = "a folder of your own entries and code" + (f" (default: {default})" if default else "")
    names = "--config-dir", "-cd", "--config-path", "-cp"
    parser.add_argument(*names, type=Path, default=default, metavar="FOLDER", help=about)
