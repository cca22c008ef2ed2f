"""Frames, and other typed columns, as tables."""

from typing import Any

import numpy as np
import pyarrow as pa

from ...core.errors import InputError, Source, file_error
from .table import Table


def frame_table(frame: Any) -> Table:
    import pandas as pd

    if not isinstance(frame, pd.DataFrame):
        raise InputError(f"Expected a pandas DataFrame, not a {type(frame).__name__}.")
    if all(frame.index.names) and frame.index.nlevels > 1:  # the keys that a groupby leaves
        frame = frame.reset_index()

    def array(column: Any) -> Any:
        numeric = isinstance(column.dtype, np.dtype) and column.dtype.kind in "iuf"
        values = pa.array(column if numeric else column.astype(object).astype("string"))
        return values.combine_chunks() if isinstance(values, pa.ChunkedArray) else values

    return table_of_columns("The frame", [(str(name), array(each)) for name, each in frame.items()])


def table_of_columns(path: Source, columns: list[tuple[str, Any]]) -> Table:
    """The column names are its first row."""
    if not columns:
        raise file_error(path, "it has no columns of names or numbers.")
    text = pa.large_string()
    parts = [(pa.array([name], text), own.cast(text).fill_null("")) for name, own in columns]
    cells = pa.concat_arrays([part for both in parts for part in both])
    by_row = cells.take(np.arange(len(cells)).reshape(len(columns), -1).T.ravel())
    rows = pa.LargeListArray.from_arrays(np.arange(0, len(cells) + 1, len(columns)), by_row)
    return Table(path, rows, np.arange(len(rows)), ",", is_text=False)
