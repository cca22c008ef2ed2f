"""A sweep from end to end: plan, build, run, store, draw."""

import logging
import os
from pathlib import Path
from typing import Any

import pandas as pd
import yaml
from tqdm import tqdm

from twingreedy.core.errors import InputError, file_error
from twingreedy.pipeline import cluster, instances, results, tracking
from twingreedy.pipeline.grid import Trial, plan
from twingreedy.pipeline.instances import Instance
from twingreedy.pipeline.report.document import write_report
from twingreedy.pipeline.trials import Row, failed

Batch = tuple[Instance, list[Trial]]


def sweep(config: dict[str, Any]) -> pd.DataFrame:
    """Runs the trials that the folder lacks. Bad input is found before the first one starts."""
    folder, trials = Path(config["output"]).expanduser(), plan(config["axes"])
    done = results.finished(folder)
    address = str(config["ray"]["address"] or os.environ.get("RAY_ADDRESS") or "local")
    if address != "local" and trials.keys() - done:
        cluster.check_reachable(address)
    batches, failures, refused = _prepare([t for name, t in trials.items() if name not in done])
    planned = [trial.columns for name, trial in trials.items() if name not in refused]
    try:
        results.begin(folder, yaml.safe_dump(config), planned, rerun=trials.keys() - done)
    except OSError as error:
        raise file_error(folder, f"results can't be written here ({error}).") from None
    results.store(folder, failures)
    if batches:
        workers, total = config["workers"], sum(len(batch[1]) for batch in batches)
        with cluster.private(workers) if address == "local" else cluster.joined(address):
            from twingreedy.pipeline.actors import run_on_actors

            progress = tqdm(run_on_actors(batches, workers), "Trials", total, mininterval=0.5)
            results.store(folder, progress)
    rows = results.latest(folder)
    if figures := write_report(rows, folder, full=config["report"]):
        tracking.mirror(rows, config["experiment"], folder, figures)
    return rows


def _prepare(trials: list[Trial]) -> tuple[list[Batch], list[Row], set[str]]:
    """What can run, the rows of trials whose data can't be had, and the ids of refused trials."""
    batches, failures, refused = [], [], {}
    for batch in instances.by_instance(trials):
        try:
            instance = instances.build(batch)
        except InputError:
            raise
        except Exception as error:
            failures += [failed(trial, error) for trial in batch]
            continue
        runnable = []
        for trial in batch:
            if reason := instances.refusal(instance, trial):
                refused[trial.columns["trial_id"]] = f"Skipped on {trial.dataset.name}: {reason}"
            else:
                runnable.append(trial)
        if runnable:
            batches.append((instance, runnable))
    for note in dict.fromkeys(refused.values()):
        logging.getLogger("twingreedy").info(note)
    return batches, failures, set(refused)
