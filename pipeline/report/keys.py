"""The keys that a sweep can vary, as columns of text and numbers."""

import json
from typing import Any

import numpy as np
import pandas as pd


def with_options(rows: pd.DataFrame) -> pd.DataFrame:
    """A column for each option, which is null only where an entry lacks it."""
    codes, distinct = pd.factorize(rows.options)
    settings = [{key: _cell(value) for key, value in json.loads(each).items()} for each in distinct]
    options = pd.DataFrame(settings, range(len(settings)), dtype=object).rename(columns=str)
    return rows.join(options.iloc[codes].set_axis(rows.index))


def option_keys(rows: pd.DataFrame) -> list[str]:
    return [name for name in rows.columns if "." in name]


def uses(rows: pd.DataFrame, key: str) -> pd.Series:
    """Whether the key can change each trial."""
    if key not in ("lazy", "seed"):
        return rows[key].notna()
    # Format 1 doesn't say, but there an algorithm that lacks what others have had no use for it.
    has = rows[key].astype(bool).groupby([rows.algorithm, rows.options]).transform("any")
    guess = has | (not rows[key][rows.uses.isna()].any())
    return rows.uses.str.contains(key).where(rows.uses.notna(), guess).astype(bool)


def text_of(value: Any) -> str:
    """As it would be typed in a sweep."""
    if isinstance(value, bool | np.bool_):
        return str(value).lower()
    return str(int(value)) if isinstance(value, float) and value.is_integer() else str(value)


def is_numeric(values: pd.Series) -> bool:
    distinct = values.dropna().unique()
    return all(isinstance(v, int | float | np.number) and not isinstance(v, bool) for v in distinct)


def _cell(value: Any) -> Any:
    return json.dumps(value) if isinstance(value, list | dict | None) else value
