"""Parquet files as tables."""

import numpy as np
import pyarrow as pa

from ..core.errors import Source, file_error
from ..graphs.rules.frames import table_of_columns, with_index
from ..graphs.rules.table import Table


def is_parquet(content: bytes) -> bool:
    return content.startswith(b"PAR1")


def parquet_table(path: Source, content: bytes) -> Table:
    import pyarrow.parquet as pq

    try:
        stored = pq.ParquetFile(pa.BufferReader(content)).read()
        flat = [field.name for field in stored.schema if not pa.types.is_nested(field.type)]
        # pandas stores its index last, or only describes it.
        index = (stored.schema.pandas_metadata or {}).get("index_columns", [])
        columns = [(name, stored[name].combine_chunks()) for name in flat]
        columns.sort(key=lambda column: column[0] not in index)
        unnamed = [own for name, own in columns if name.startswith("__index_level_")]
        columns = [each for each in columns if not each[0].startswith("__index_level_")]
        if len(index) == 1 and (unnamed or isinstance(index[0], dict)):
            numbers = pa.array(np.arange(len(stored)))
            columns = with_index(unnamed[0] if unnamed else numbers, columns)
        return table_of_columns(path, columns)
    except (OSError, KeyError, ValueError, pa.ArrowException) as error:
        raise file_error(path, f"can't be read as Parquet ({error}).") from None
