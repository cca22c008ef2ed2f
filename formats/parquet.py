"""Parquet files as tables."""

import pyarrow as pa

from ..core.errors import Source, file_error
from ..graphs.rules.frames import table_of_columns
from ..graphs.rules.table import Table


def parquet_table(path: Source, content: bytes) -> Table:
    import pyarrow.parquet as pq

    try:
        stored = pq.ParquetFile(pa.BufferReader(content)).read()
        flat = [field.name for field in stored.schema if not pa.types.is_nested(field.type)]
        # pandas stores its index last: row numbers, which we drop, or keys, which come first.
        index = (stored.schema.pandas_metadata or {}).get("index_columns", [])
        flat = [name for name in flat if not name.startswith("__index_level_")]
        flat.sort(key=lambda name: name not in index)
        return table_of_columns(path, [(name, stored[name].combine_chunks()) for name in flat])
    except (OSError, KeyError, pa.ArrowException) as error:
        raise file_error(path, f"can't be read as Parquet ({error}).") from None
