"""A sweep from end to end: plan, check, run, store, publish."""

import logging
import os
import sys
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

import pandas as pd
import yaml
from tqdm import tqdm

from ..core.errors import InputError
from .cluster import connection
from .cluster.instances import Batch, by_instance, outline
from .cluster.trials import Row, failed
from .planning.catalog import GROUPS
from .planning.grid import Grid
from .planning.study import Study
from .planning.trial import Trial
from .publishing import publish
from .store import history, results

_KEPT_BYTES = 1e9  # instances past this are built again when their turn comes
_notes = logging.getLogger("twingreedy")


def sweep(config: dict[str, Any]) -> pd.DataFrame:
    """Runs the trials that the folder lacks. Bad input is found before the first one starts."""
    folder, grid = Path(config["output"]).expanduser(), Grid(config)
    trials = grid.trials
    skipped = {name: why for name, why in results.skipped(folder).items() if name in trials}
    done = results.finished(folder)
    todo = [trial for name, trial in trials.items() if name not in done and name not in skipped]
    address = str(config["ray"]["address"] or os.environ.get("RAY_ADDRESS") or "local")
    if address != "local" and todo:
        connection.check_reachable(address)
    _explain(folder, todo, grid)
    batches, failures = _check(todo, skipped)
    for note in dict.fromkeys(skipped.values()):
        _notes.info(note)

    with results.locked(folder):
        if results.finished(folder) != done:
            raise InputError(f"Another sweep has just written to {folder}: run this one again.")
        planned = [trial.columns for name, trial in trials.items() if name not in skipped]
        results.begin(folder, yaml.safe_dump(config), planned, trials.keys() - done, skipped)
        kept = (trial.columns for name, trial in trials.items() if name in done)
        history.record(folder, kept, grid.versions.digests)
        results.store(folder, failures)
        if batches:
            _run(batches, config, address, grid.catalog.study, folder)
        rows = results.latest(folder)
        publish(rows, config["experiment"], folder, full=config["report"])
    return rows


def preview(config: dict[str, Any]) -> str:
    """The grid, and how much of it is done. It loads no data and writes nothing."""
    folder = Path(config["output"]).expanduser()
    done = results.finished(folder) | results.skipped(folder).keys()
    trials = (grid := Grid(config)).trials
    _explain(folder, [trial for name, trial in trials.items() if name not in done], grid)
    rows = pd.DataFrame(trial.columns | {"done": name in done} for name, trial in trials.items())
    table = rows.groupby(["dataset", "objective", "constraint", "algorithm"], sort=False).agg(
        k=("k", lambda ks: f"{ks.nunique()} from {ks.min()} to {ks.max()}"),
        trials=("done", "size"),
        done=("done", "sum"),
    )
    total = f"{len(rows)} trials, {rows.done.sum()} done in {folder}."
    return f"{table.reset_index().to_string(index=False)}\n{total}"


def shown(config: dict[str, Any]) -> str:
    """The config as YAML, with the entry of each group in which all trials share one."""
    trials, entries = Grid(config).trials.values(), {}
    for group in GROUPS:
        choices = {(choice := getattr(trial, group)).fingerprint: choice for trial in trials}
        if len(choices) == 1:
            entries[group] = {"_target_": choice.target, **choice.options}
    return yaml.safe_dump({**config, **entries}, sort_keys=False, allow_unicode=True)


def _explain(folder: Path, todo: list[Trial], grid: Grid) -> None:
    if not todo:
        return
    columns = (trial.columns for trial in todo)
    for reason, count in history.reasons_to_rerun(folder, columns, grid.versions.digests).items():
        _notes.info(f"{count} finished trials are stale, as {reason}.")


def _check(trials: list[Trial], skipped: dict[str, str]) -> tuple[list[Batch], list[Row]]:
    """What can run, and the rows of trials whose data can't be had. Refusals go into `skipped`."""
    batches, failures, kept = [], [], 0.0
    for together in by_instance(trials):
        name = together[0].dataset.name
        try:
            instance = outline(together)
            nbytes = instance.expected_bytes(name)
        except InputError:
            raise
        except Exception as error:
            failures += [failed(trial, error) for trial in together]
            continue
        for trial in together:
            if reason := instance.refusal(trial):
                skipped[trial.columns["trial_id"]] = (
                    f"Skipped on {name}, with constraint={trial.constraint.name}: {reason}"
                )
        if runnable := [trial for trial in together if trial.columns["trial_id"] not in skipped]:
            kept += nbytes
            batches.append(Batch(runnable, nbytes, instance if kept < _KEPT_BYTES else None))
    return batches, failures


def _run(
    batches: list[Batch], config: dict[str, Any], address: str, study: Study, folder: Path
) -> None:
    workers, total = config["workers"], sum(len(batch.trials) for batch in batches)
    with connection.private(workers) if address == "local" else connection.joined(address):
        from .cluster.pool import Pool
        from .cluster.waves import run_in_waves

        pool = Pool(min(workers or total, total), study)
        results.store(folder, _counted(run_in_waves(batches, pool, config["timeout"]), total))


def _counted(rows: Iterable[Row | None], total: int) -> Iterator[Row | None]:
    with tqdm(desc="Trials", total=total, mininterval=0.5 if sys.stderr.isatty() else 30) as bar:
        for row in rows:
            bar.update(bool(row))
            yield row
