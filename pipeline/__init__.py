"""From a grid of trials to Parquet, MLflow and figures. `sweep.py` tells the story."""
