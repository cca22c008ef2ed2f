"""What a reader must know before comparing these rows."""

import pandas as pd

INTERPRETED = "* Interpreted: these seconds are mostly Python's own. See docs/compiling.md."


def shortfall(rows: pd.DataFrame) -> str:
    """Such as "2 failed, 1 missing of 30 trials"; empty if all is well."""
    counts = rows.status[rows.status != "ok"].value_counts().sort_index()
    listed = ", ".join(f"{count} {status}" for status, count in counts.items())
    return listed and f"{listed} of {len(rows)} trials"


def about_seconds(rows: pd.DataFrame) -> list[str]:
    notes = [INTERPRETED] * bool(rows.compiled.eq(False).any())
    if len(cpus := sorted(rows.cpu.dropna().unique())) > 1:
        notes.append(f"Seconds come from unlike processors, and don't compare: {'; '.join(cpus)}.")
    return notes


def about_versions(rows: pd.DataFrame) -> list[str]:
    """Of described rows, which may be from before and after a change."""
    data = rows.groupby("instance", sort=False).fingerprint.nunique()
    entries = rows.groupby(["algorithm", "dataset", "objective", "constraint"], sort=False)
    code = entries.code_version.nunique()
    mixed = [f"{name} mixes {n} versions of its data" for name, n in data[data > 1].items()]
    mixed += [
        f"{a} on {d} mixes {n} versions of its code" for (a, d, *_), n in code[code > 1].items()
    ]
    return [f"{'; '.join(mixed)}. Run the older trials again."] * bool(mixed)


def about_rows(rows: pd.DataFrame) -> list[str]:
    failures = (f"{count} failed: {error}" for error, count in rows.error.value_counts().items())
    return [*about_seconds(rows), *about_versions(rows), *failures]
