"""What a reader must know before comparing these rows."""

import pandas as pd

INTERPRETED = "* Interpreted: these seconds are mostly Python's own. See docs/compiling.md."


def shortfall(rows: pd.DataFrame) -> str:
    """Such as "2 failed, 1 missing of 30 trials"; empty if all is well."""
    counts = rows.status[rows.status != "ok"].value_counts()
    listed = ", ".join(f"{count} {status}" for status, count in counts.items())
    return listed and f"{listed} of {len(rows)} trials"


def about_seconds(rows: pd.DataFrame) -> list[str]:
    notes = [INTERPRETED] * bool(rows.compiled.eq(False).any())
    if len(cpus := sorted(rows.cpu.dropna().unique())) > 1:
        notes.append(f"Seconds come from unlike processors, and don't compare: {'; '.join(cpus)}.")
    return notes


def about_rows(rows: pd.DataFrame) -> list[str]:
    """Of described rows."""
    versions = rows.groupby("instance", sort=False).fingerprint.nunique()
    mixed = (
        f"The rows of {name} are from {n} versions of its data."
        for name, n in versions.items()
        if n > 1
    )
    failures = (f"{count} failed: {error}" for error, count in rows.error.value_counts().items())
    return [*about_seconds(rows), *mixed, *failures]
