# One image for the head, the workers and the job. Build it from the top of a checkout:
#   docker build -f examples/cluster/Dockerfile -t twingreedy .
FROM python:3.11-slim

# KubeRay's health probes call wget.
RUN apt-get update && apt-get install -y --no-install-recommends wget && rm -rf /var/lib/apt/lists/*

COPY . /source
RUN pip install --no-cache-dir --constraint /source/requirements.txt /source && rm -rf /source

RUN useradd --create-home --uid 1000 ray
USER ray
WORKDIR /home/ray

# Kernels are cached for each kind of processor. Naming one that the builder and all nodes can
# stand in for (any x86-64 with AVX2) lets them share a cache, and makes their code the same.
ENV NUMBA_CPU_NAME=x86-64-v3 NUMBA_CPU_FEATURES="" TWINGREEDY_CACHE=/home/ray/cache
ENV RAY_USAGE_STATS_ENABLED=0 MLFLOW_DISABLE_TELEMETRY=true

RUN twingreedy compile monitoring marketing --oracle fast,plain
