import os
import sys
from argparse import ArgumentParser, Namespace


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("--port", type=int, default=5000, help="on 127.0.0.1 (default: 5000)")


def run(args: Namespace) -> int:  # noqa: RET503 - execv never returns
    from ..pipeline.tracking import latest_curves, prepare_tracker

    uri = prepare_tracker()
    page = latest_curves(uri)
    if uri.startswith("http"):
        print(f"MLflow's UI is at {uri.rstrip('/')}{page}")
        return 0
    os.environ["MLFLOW_SERVER_ENABLE_JOB_EXECUTION"] = "false"
    print(f"MLflow's UI is starting at http://127.0.0.1:{args.port}{page}", flush=True)
    where = ["--backend-store-uri", uri, "--host", "127.0.0.1", "--port", str(args.port)]
    os.execv(sys.executable, [sys.executable, "-m", "mlflow", "server", "--workers", "1", *where])
