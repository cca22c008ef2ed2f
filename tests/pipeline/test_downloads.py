import gzip
import hashlib
import threading
from functools import partial
from http.server import HTTPServer, SimpleHTTPRequestHandler

import pytest

from twingreedy.pipeline import downloads
from twingreedy.pipeline.downloads import DataUnavailable, obtain
from twingreedy.pipeline.planning.catalog import Catalog

TEXT = b"0 1\n1 2\n"
SHA256 = hashlib.sha256(TEXT).hexdigest()


@pytest.fixture
def site(tmp_path, monkeypatch):
    (served := tmp_path / "served").mkdir()
    (served / "good.txt.gz").write_bytes(gzip.compress(TEXT))
    (served / "cut.txt.gz").write_bytes(gzip.compress(TEXT)[:-9])
    (served / "other.txt.gz").write_bytes(gzip.compress(b"5 6\n"))
    monkeypatch.setenv("TWINGREEDY_CACHE", str(tmp_path / "cache"))
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    monkeypatch.delenv("TWINGREEDY_OFFLINE")
    monkeypatch.delenv("TWINGREEDY_DATA", raising=False)
    with HTTPServer(
        ("127.0.0.1", 0), partial(SimpleHTTPRequestHandler, directory=served)
    ) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}"
        server.shutdown()


def test_a_download_is_kept_and_serves_offline(site, monkeypatch):
    path = obtain(f"{site}/good.txt.gz", SHA256)
    assert gzip.decompress(path.read_bytes()) == TEXT
    monkeypatch.setenv("TWINGREEDY_OFFLINE", "1")
    assert obtain(f"{site}/good.txt.gz", SHA256) == path
    path.unlink()
    with pytest.raises(DataUnavailable, match="TWINGREEDY_OFFLINE"):
        obtain(f"{site}/good.txt.gz", SHA256)


@pytest.mark.parametrize(
    ("name", "cause"), [("cut", "checksum"), ("other", "checksum"), ("no", "404")]
)
def test_a_bad_download_leaves_nothing(site, tmp_path, name, cause):
    with pytest.raises(DataUnavailable, match=f"{cause}.*Put {name}.txt.gz"):
        obtain(f"{site}/{name}.txt.gz", SHA256)
    assert list((tmp_path / "cache/data").iterdir()) == []


def test_the_data_folder_comes_first(site, tmp_path, monkeypatch):
    monkeypatch.setenv("TWINGREEDY_DATA", str(tmp_path))
    assert obtain(f"{site}/good.txt.gz", SHA256) == tmp_path / "served/good.txt.gz"


@pytest.mark.parametrize("first", ["no", "other"])
def test_the_second_source_is_held_to_the_same_checksum(site, monkeypatch, first):
    mirrors = {f"{first}.txt.gz": f"{site}/cut.txt.gz"}
    monkeypatch.setattr(downloads, "mirrors", lambda: mirrors)
    with pytest.raises(DataUnavailable, match=r"and from \S+cut.txt.gz \(it fails its checksum"):
        obtain(f"{site}/{first}.txt.gz", SHA256)
    mirrors[f"{first}.txt.gz"] = f"{site}/good.txt.gz"
    assert gzip.decompress(obtain(f"{site}/{first}.txt.gz", SHA256).read_bytes()) == TEXT


def test_every_download_has_a_second_source():
    catalog = Catalog()
    entries = (catalog.entry("dataset", name) for name in catalog.choices("dataset"))
    urls = [url for entry in entries for key, url in entry.items() if key.endswith("url")]
    names = {url.rsplit("/", 1)[1].replace(".zip", ".gml") for url in urls}
    assert names == downloads.mirrors().keys()
