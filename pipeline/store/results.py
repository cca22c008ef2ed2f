"""A results folder: rows in trials/*.parquet, and a manifest of the latest sweep's trials."""

import json
import time
import uuid
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import Any

import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
from filelock import FileLock, Timeout

from ...core.atomic import replacing
from ...core.errors import InputError, file_error

FORMAT_VERSION = 1
_FLUSH_SECONDS = 2
_COLUMNS = {
    pa.string(): "trial_id dataset objective constraint algorithm options status error host "
    "node cpu versions fingerprint code_version",
    pa.int64(): "k seed queries independence_queries size n rank p workers",
    pa.float64(): "epsilon utility net_utility heldout_utility seconds cpu_seconds build_seconds "
    "compile_seconds guarantee upper_bound net_upper_bound",
    pa.bool_(): "lazy stand_in",
    pa.list_(pa.int32()): "selected",
}
_SCHEMA = pa.schema(
    [(name, kind) for kind, names in _COLUMNS.items() for name in names.split()],
    metadata={"twingreedy.format_version": str(FORMAT_VERSION)},
)


def finished(folder: Path) -> set[str]:
    rows = (
        row
        for part in _parts(folder).values()
        for row in part.select(["trial_id", "status"]).to_pylist()
    )
    return {row["trial_id"] for row in rows if row["status"] == "ok"}


def skipped(folder: Path) -> dict[str, str]:
    """The trials that the latest sweep refused, each with the reason."""
    try:
        return _manifest(folder)["skipped"]
    except InputError:  # then they are found again
        return {}


@contextmanager
def locked(folder: Path) -> Iterator[None]:
    """The system releases the lock if we are killed."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
        held = FileLock(folder / ".lock").acquire(blocking=False)
    except Timeout:
        raise file_error(folder, "another sweep is running here; wait, or set output=.") from None
    except OSError as error:
        raise file_error(folder, f"results can't be written here ({error}).") from None
    with held:
        yield


def begin(
    folder: Path,
    config: str,
    planned: list[dict[str, Any]],
    rerun: Iterable[str],
    skipped: Mapping[str, str],
) -> None:
    """Names the sweep, and drops the failed rows of trials that will run again."""
    _write(folder / "config.yaml", config.encode())
    manifest = {"format_version": FORMAT_VERSION, "trials": planned, "skipped": skipped}
    _write(folder / "manifest.json", json.dumps(manifest).encode())
    if not _parts(folder):  # so that a reader finds the columns before there is a row
        _write_part(folder / "trials/columns.parquet", _SCHEMA.empty_table())
    again = set(rerun)
    for path, part in _parts(folder).items():
        keep = [trial_id not in again for trial_id in part["trial_id"].to_pylist()]
        if not all(keep):
            _write_part(path, part.filter(keep))


def store(folder: Path, rows: Iterable[Mapping[str, Any] | None]) -> None:
    """Writes rows in batches, and what it holds if they stop coming. None only marks time, and an
    empty row asks for a write now."""
    batch: list[Mapping[str, Any]] = []
    run = uuid.uuid4().hex[:8]

    def flush() -> None:
        if batch:
            name = batch[0]["trial_id"] + run  # an interrupted write is redone, not doubled
            _write_part(folder / "trials" / f"{name}.parquet", pa.Table.from_pylist(batch, _SCHEMA))
            batch.clear()

    due = 0.0
    try:
        for row in rows:
            batch += [row] if row else []
            if row == {} or time.monotonic() > due:
                flush()
                due = time.monotonic() + _FLUSH_SECONDS
    finally:
        flush()


def latest(folder: Path) -> pd.DataFrame:
    """A row for each trial of the latest sweep, in the grid's order; "missing" if it never ran."""
    planned = _manifest(folder)["trials"]
    missing = pa.Table.from_pylist([{**trial, "status": "missing"} for trial in planned], _SCHEMA)
    rows = pa.concat_tables([*_parts(folder).values(), missing]).to_pandas()
    rows = rows.drop_duplicates("trial_id").set_index("trial_id")
    return rows.loc[missing["trial_id"].to_pylist()].reset_index()


def _manifest(folder: Path) -> dict[str, Any]:
    try:
        manifest = json.loads((folder / "manifest.json").read_bytes())
        newer = manifest["format_version"] > FORMAT_VERSION
    except (OSError, ValueError, KeyError, TypeError) as error:
        raise file_error(folder, f"this is not a results folder ({error}).") from None
    if newer:
        raise file_error(folder, "a later twingreedy wrote this; upgrade to read it.")
    return manifest


def _parts(folder: Path) -> dict[Path, pa.Table]:
    paths = sorted(folder.absolute().glob("trials/[!.]*.parquet"))
    return {path: _read(path, _version(path)) for path in paths}


def _version(path: Path) -> tuple[int, ...]:
    """A sweep consults its rows several times; a file is read again only if this has changed."""
    status = path.stat()
    return status.st_ino, status.st_size, status.st_mtime_ns


@cache
def _read(path: Path, version: tuple[int, ...]) -> pa.Table:
    try:
        with pq.ParquetFile(path, page_checksum_verification=True) as file:
            return file.read().cast(_SCHEMA)
    except (OSError, ValueError, pa.ArrowException) as error:
        raise file_error(path, f"can't be read; move it away to rerun it ({error}).") from None


def _write_part(path: Path, table: pa.Table) -> None:
    buffer = pa.BufferOutputStream()
    pq.write_table(table, buffer, write_page_checksum=True)
    _write(path, buffer.getvalue().to_pybytes())


def _write(path: Path, content: bytes) -> None:
    try:
        with replacing(path) as partial:
            partial.write_bytes(content)
    except OSError as error:
        advice = "Earlier rows are whole; run again to resume."
        raise file_error(path, f"can't be written ({error.strerror}). {advice}") from None
