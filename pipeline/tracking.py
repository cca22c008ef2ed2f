"""Mirroring a sweep into MLflow: a parent run, and below it a run per curve with k as the step."""

import logging
import os
import time
from pathlib import Path
from urllib.parse import quote

import pandas as pd

from ..core.errors import InputError
from .report.curves import MEASURES, curves, described

# MLflow reads these on import. Its defaults send telemetry, and retry a dead server for minutes.
_QUIET = {"MLFLOW_DISABLE_TELEMETRY": "true", "MLFLOW_MODEL_CATALOG_URI": ""}
_DEFAULTS = {"MLFLOW_HTTP_REQUEST_MAX_RETRIES": "1", "MLFLOW_LOGGING_LEVEL": "ERROR"}
_DATABASE = Path("results/mlflow.db")


def prepare_tracker() -> str:
    """Sets MLflow's environment, and returns the tracker's address."""
    os.environ.update({**_DEFAULTS, **os.environ, **_QUIET})
    if uri := os.environ.get("MLFLOW_TRACKING_URI"):
        return uri
    _DATABASE.parent.mkdir(exist_ok=True)
    return f"sqlite:///{_DATABASE.absolute()}"


def latest_curves(uri: str) -> str:
    """The page of MLflow's UI that charts the latest sweep."""
    from mlflow import MlflowClient

    client = MlflowClient(uri)
    experiments = [each.experiment_id for each in client.search_experiments()]
    sweeps = client.search_runs(experiments, "tags.rows != ''", max_results=1)  # newest first
    if not sweeps:
        raise InputError(f"There is no sweep in {uri} yet: run one first.")
    own = quote(f"tags.sweep = '{sweeps[0].info.run_id}'")
    # Sorted by date, the curves would be folded away under their parent, and not be charted.
    order = quote("tags.`mlflow.runName`")
    view = f"compareRunsMode=CHART&searchFilter={own}&orderByKey={order}&orderByAsc=true"
    return f"/#/experiments/{sweeps[0].info.experiment_id}/runs?{view}"


def mirror(
    uri: str, rows: pd.DataFrame, digest: str, experiment: str, folder: Path, figures: list[Path]
) -> bool:
    """Returns whether the tracker now has the rows that `digest` stands for."""
    try:
        _log(uri, rows, digest, experiment, folder, figures)
    except Exception as error:  # the rows are safe in Parquet, whatever the tracker does
        note = f"MLflow was not updated; run the sweep again to fill it in ({error})."
        logging.getLogger("twingreedy").warning(note)
        return False
    return True


def _log(
    uri: str, rows: pd.DataFrame, digest: str, name: str, folder: Path, figures: list[Path]
) -> None:
    from mlflow import MlflowClient
    from mlflow.entities import Metric

    client = MlflowClient(uri)
    if found := client.get_experiment_by_name(name):
        experiment = found.experiment_id
    else:
        database = Path(uri.removeprefix("sqlite:///")).absolute()
        artifacts = database.with_name("artifacts").as_uri() if uri.startswith("sqlite") else None
        kind = {"mlflow.experimentKind": "custom_model_development"}
        experiment = client.create_experiment(name, artifacts, kind)
    if client.search_runs([experiment], f"tags.rows = '{digest}'"):
        return
    origin = {"mirror": digest}
    # What a half-written mirror of these rows left gives way.
    while stale := client.search_runs([experiment], f"tags.mirror = '{digest}'"):
        for old in stale:
            client.delete_run(old.info.run_id)
    parent = client.create_run(experiment, None, origin, f"sweep {folder.name}").info.run_id
    for path in (folder / "config.yaml", *figures):
        client.log_artifact(parent, str(path))
    now = int(time.time() * 1000)
    for curve in curves(described(rows)):
        tags = {key: getattr(curve, key) for key in ("dataset", "algorithm", "mode")}
        title = f"{curve.instance} / {curve.label} / {curve.mode}"
        run = client.create_run(
            experiment,
            None,
            {**tags, **origin, "mlflow.parentRunId": parent, "sweep": parent},
            title,
        )
        metrics = [
            Metric(measure, float(value), now, int(k))
            for measure in MEASURES
            for k, value in curve.points[measure, "mean"].items()
        ]
        client.log_batch(run.info.run_id, metrics)
        client.set_terminated(run.info.run_id)
    client.set_tag(parent, "rows", digest)  # last, so that it marks a whole mirror
    client.set_terminated(parent)
