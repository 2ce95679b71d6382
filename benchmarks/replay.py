"""Runs the program that serves a set on loopback, as a news site and as search engines.

It takes the set's folder, prints its address first, and counts its requests at /stats.
"""

import json
import subprocess
import sys
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from urllib.request import ProxyHandler, build_opener


@contextmanager
def served(replay: Path, folder: Path, *options: str) -> Iterator[str]:
    command = [sys.executable, str(replay), str(folder), *options]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            base = server.stdout.readline().strip() if server.stdout else ""
            if not base.startswith("http://127.0.0.1:"):
                raise RuntimeError(f"{replay} did not print a loopback address")
            yield base
        finally:
            server.kill()


def requests_served(base: str) -> Counter[str]:
    """By kind."""
    with build_opener(ProxyHandler({})).open(f"{base}/stats") as reply:
        return Counter(json.load(reply))
