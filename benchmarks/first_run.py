"""The demo with empty caches, beside the next one.

python -m benchmarks.first_run
"""

import json
import os
import subprocess
import sys
import tempfile
import time


def first_and_second() -> dict[str, float]:
    figures = {}
    with tempfile.TemporaryDirectory() as cache:
        variables = os.environ | {"YAKUGO_CACHE": cache, "NUMBA_CACHE_DIR": cache}
        for run in ("first", "second"):
            began, used = time.perf_counter(), _processor_seconds()
            demo = [sys.executable, "-m", "yakugo", "demo"]
            subprocess.run(demo, env=variables, check=True, capture_output=True)
            figures[f"{run} seconds"] = time.perf_counter() - began
            figures[f"{run} processor seconds"] = _processor_seconds() - used
    return figures | {"ratio": figures["first seconds"] / figures["second seconds"]}


def _processor_seconds() -> float:
    times = os.times()
    return times.children_user + times.children_system


if __name__ == "__main__":
    print(json.dumps({name: round(value, 2) for name, value in first_and_second().items()}))
