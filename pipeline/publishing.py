"""Bringing the report and MLflow up to date with a folder's rows."""

import os
from pathlib import Path

import pandas as pd

from . import tracking
from .planning.identity import hash_of


def publish(rows: pd.DataFrame, experiment: str, folder: Path, full: bool) -> None:
    """A stamp records the last success, so that a finished sweep returns at once."""
    digest = f"{pd.util.hash_pandas_object(rows[['trial_id', 'status', 'seconds']]).sum():x}"
    stamp, uri = folder / "figures/.published", tracking.prepare_tracker()

    def situation() -> str:
        database = uri.removeprefix("sqlite:///")
        return hash_of(digest, experiment, full, uri, os.path.exists(database))

    if stamp.exists() and stamp.read_text() == situation():
        return
    from .report.document import write_report  # Matplotlib is slow to load

    figures = write_report(rows, folder, full)
    if figures and tracking.mirror(uri, rows, digest, experiment, folder, figures):
        stamp.write_text(situation())
