"""The whole report of a results folder."""

import base64
from importlib.resources import files
from pathlib import Path

import jinja2
import pandas as pd

from . import claims, figures, tables
from .curves import INTERPRETED, shortfall


def write_report(rows: pd.DataFrame, folder: Path, full: bool = True) -> list[Path]:
    """Returns the figures. Unless `full`, it writes only each data set's own."""
    if rows.empty:
        return []
    drawn = figures.draw(rows, folder / "figures", overviews=full)
    if not full:
        return drawn
    means, verdicts = tables.means(rows), claims.judge(rows)
    (folder / "tables").mkdir(exist_ok=True)
    verdicts.to_csv(folder / "claims.csv", index=False)
    means.to_csv(folder / "tables/means.csv", index=False)
    if not (ratios := tables.against_exact(rows)).empty:
        ratios.to_csv(folder / "tables/table1.csv", index=False)
        (folder / "tables/table1.tex").write_text(tables.as_latex(ratios), "utf-8")
    brief = verdicts.drop(columns="rule")
    for name, table in {"means": means, "claims": brief}.items():
        (folder / f"tables/{name}.tex").write_text(tables.as_latex(table), "utf-8")
    template = (files(__package__) / "page.html").read_text("utf-8")
    machines = rows.loc[rows.status == "ok", ["host", "cpu", "workers", "code_version", "versions"]]
    page = jinja2.Template(template, autoescape=True).render(
        trials=len(rows),
        warnings=_warnings(rows),
        claims=tables.for_reading(brief),
        rules=verdicts[["claim", "rule"]].drop_duplicates(),
        figures={path.stem: base64.b64encode(path.read_bytes()).decode() for path in drawn},
        machines=machines.drop_duplicates().astype({"workers": int}),
        ratios=tables.for_reading(ratios),
        means=tables.for_reading(means),
    )
    (folder / "report.html").write_text(page, "utf-8")
    return drawn


def _warnings(rows: pd.DataFrame) -> list[str]:
    stand_ins = rows.dataset[rows.stand_in].unique()
    return [
        *filter(None, [shortfall(rows)]),
        *[INTERPRETED] * bool(rows.compiled.eq(False).any()),
        *(f"{count} failed: {error}" for error, count in rows.error.value_counts().items()),
        *(f"{name} is generated data, standing in for the real data set." for name in stand_ins),
    ]
