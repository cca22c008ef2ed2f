"""Putting a report in a folder, in place of the one before. Files of the user's stay."""

import json
import re
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path

from ...core.errors import InputError
from ..store.files import write
from ..store.history import newest_rows

_LIST = "figures/.written"
_TABLES = ("means.csv", "means.tex", "claims.tex", "table1.csv", "table1.tex")


def write_report(files: Mapping[str, bytes], folder: Path) -> None:
    earlier = _written(folder)
    write(folder / _LIST, json.dumps(sorted({*earlier, *files})).encode())  # in case we are killed
    for name, content in files.items():
        write(folder / name, content)
    for name in earlier.difference(files):
        (folder / name).unlink(missing_ok=True)
    write(folder / _LIST, json.dumps(sorted(files)).encode())


def _written(folder: Path) -> set[str]:
    with suppress(OSError, ValueError, TypeError):
        listed = json.loads((folder / _LIST).read_bytes())
        return {name for name in listed if re.fullmatch(r"((figures|tables)/)?\w[^/\\]*", name)}
    # Format 1 kept no list, but its names are known.
    try:
        datasets = [
            re.sub(r"[^\w.=-]+", "_", name) for name in newest_rows([folder]).dataset.unique()
        ]
    except InputError:
        return set()
    overviews = r"(figure2|relative_utility|utility_against_time)(_lazy)?(_from_\d+)?"
    own = rf"({'|'.join(map(re.escape, datasets))})(_\w+=.*|_generated_stand-in)?"
    drawn = (
        path
        for path in folder.glob("figures/*.p[dn][fg]")
        if re.fullmatch(f"{overviews}|{own}", path.stem)
    )
    tables = (f"tables/{name}" for name in _TABLES)
    return {"report.html", "claims.csv", *tables, *(f"figures/{path.name}" for path in drawn)}
