"""MLflow's UI as `twingreedy ui` serves it, and a browser on it."""

import shutil
import socket
import subprocess
import sys
import time
from contextlib import contextmanager, suppress

import psutil


@contextmanager
def served(folder):
    """Yields the link that it prints."""
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    command = [sys.executable, "-m", "twingreedy", "ui", f"--port={port}"]
    server = psutil.Popen(command, cwd=folder, stdout=subprocess.PIPE, text=True)
    try:
        link = next(line for line in server.stdout if "http://" in line).split()[-1]
        while server.poll() is None:
            with suppress(OSError), socket.create_connection(("127.0.0.1", port)):
                break
            time.sleep(0.5)
        yield link
    finally:
        for process in [*server.children(recursive=True), server]:
            with suppress(psutil.NoSuchProcess):
                process.kill()


@contextmanager
def browsing(link):
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        page = browser.new_page(viewport={"width": 1800, "height": 1200})
        page.goto(link, timeout=90_000)
        yield page


def chart(page, title):
    heading = page.get_by_role("heading", name=title, exact=True)
    return page.get_by_test_id("experiment-view-compare-runs-card").filter(has=heading)
