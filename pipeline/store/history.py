"""The rows of one configuration over time: which is the newest, and why it was run again."""

import json
import logging
from collections.abc import Iterable, Mapping, Sequence
from datetime import UTC, datetime
from os import PathLike
from pathlib import Path
from typing import Any

import pandas as pd
import pyarrow as pa

from ...core.errors import InputError, file_error
from .files import SCHEMA, manifest_of, parts_of, write

CONFIGURATION = [
    "dataset",
    "objective",
    "constraint",
    "algorithm",
    "options",
    "k",
    "epsilon",
    "lazy",
    "seed",
    "oracle",
]
_MOST_NAMED = 3

Digests = Mapping[str, Mapping[str, str]]  # for each code version, a hash of each of its modules


def load_results(*folders: str | PathLike[str]) -> pd.DataFrame:
    """The newest row of each configuration in these results folders, whatever its `status`.

    A configuration is a data set, objective, constraint and algorithm with their options, k,
    epsilon, lazy, seed and oracle. A folder also keeps the rows from before each change of code or
    data, which a mean over all of its files would mix in. A row that was not run again after
    such a change, as others were, is `stale`.
    """
    if not folders:
        raise InputError("load_results needs a results folder.")
    rows = newest_rows([Path(folder).expanduser() for folder in folders])
    if count := rows.stale.sum():
        note = f"{count} rows are from code or data that has since changed; see the column `stale`."
        logging.getLogger("twingreedy").warning(note)
    return rows


def newest_rows(folders: Sequence[Path]) -> pd.DataFrame:
    for folder in folders:
        manifest_of(folder)
    return _newest(folders)


def reasons_to_rerun(
    folder: Path, todo: Iterable[Mapping[str, Any]], digests: Digests
) -> dict[str, int]:
    """How many of these trials have an earlier answer that is stale, for each reason."""
    earlier = _newest([folder])
    pairs = _frame(todo).merge(
        earlier[earlier.status == "ok"], on=CONFIGURATION, suffixes=("", "_then")
    )
    known = {**_history(folder)["code"], **digests}
    reasons: dict[str, int] = {}
    changes = ["code_version", "code_version_then", "fingerprint", "fingerprint_then", "dataset"]
    for (now, then, data, data_then, dataset), count in pairs.value_counts(changes).items():
        if then not in known:
            reason = "an earlier release of twingreedy ran them"
        elif now != then:
            reason = f"{_listed(known[now], known[then])} changed"
        elif data != data_then:
            reason = f"the data of {dataset} changed"
        else:
            reason = "`certify`, a file or an entry's target changed"
        reasons[reason] = reasons.get(reason, 0) + count
    return reasons


def record(folder: Path, kept: Iterable[Mapping[str, Any]], digests: Digests) -> None:
    """Notes a sweep's code. A finished trial that it keeps is the newest again, as after an edit
    that was undone."""
    history, planned = _history(folder), _frame(kept).trial_id
    revived = planned[~planned.isin(_newest([folder]).trial_id)]
    history["revived"].update(dict.fromkeys(revived, datetime.now(UTC).isoformat()))
    history["code"].update(digests)
    write(folder / "history.json", json.dumps(history, sort_keys=True).encode())


def _newest(folders: Sequence[Path]) -> pd.DataFrame:
    parts = [part for folder in folders for part in parts_of(folder).values()]
    rows = pa.concat_tables([SCHEMA.empty_table(), *parts]).to_pandas()
    revived = {name: at for each in folders for name, at in _history(each)["revived"].items()}
    again = pd.to_datetime(rows.trial_id.map(revived), utc=True, format="ISO8601")
    order = rows.finished_at.mask(again.notna() & ~(rows.finished_at > again), again)
    by_age = rows.loc[order.sort_values(kind="stable", na_position="first").index]
    newest = by_age.drop_duplicates(CONFIGURATION, keep="last")
    code = newest.groupby(CONFIGURATION[:4], dropna=False).code_version.transform("last")
    data = newest.groupby(CONFIGURATION[:5], dropna=False).fingerprint.transform("last")
    stale = (newest.code_version != code) | (newest.fingerprint != data)
    return newest.assign(stale=stale).sort_values(CONFIGURATION, ignore_index=True)


def _frame(trials: Iterable[Mapping[str, Any]]) -> pd.DataFrame:
    return pa.Table.from_pylist(list(trials), SCHEMA).to_pandas()


def _history(folder: Path) -> dict[str, Any]:
    path = folder / "history.json"
    try:
        stored = json.loads(path.read_bytes()) if path.exists() else {"code": {}, "revived": {}}
        return {key: dict(stored[key]) for key in ("code", "revived")}
    except (OSError, ValueError, KeyError, TypeError) as error:
        raise file_error(path, f"can't be read; deleting it loses no row ({error}).") from None


def _listed(now: Mapping[str, str], then: Mapping[str, str]) -> str:
    edited = sorted(name for name in now.keys() & then.keys() if now[name] != then[name])
    names = edited or sorted(now.keys() ^ then.keys())
    more = f" and {len(names) - _MOST_NAMED} more" if len(names) > _MOST_NAMED else ""
    return ", ".join(names[:_MOST_NAMED]) + more
