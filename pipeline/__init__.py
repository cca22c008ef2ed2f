"""From a grid of trials to Parquet, MLflow and figures; and the command line."""
