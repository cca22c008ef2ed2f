from twingreedy.pipeline.planning.catalog import Catalog
from twingreedy.pipeline.planning.config import resolve
from twingreedy.pipeline.planning.grid import plan


def planned(words, folder=None):
    """The trials of `twingreedy sweep words`."""
    config = resolve(words.split() if isinstance(words, str) else words, None, folder)
    return list(plan(config["axes"], Catalog(config["config_dir"])).values())
