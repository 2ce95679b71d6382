"""The demo with empty caches, beside the next one.

python -m benchmarks.first_run
"""

import json
import os
import subprocess
import sys
import tempfile
import time

from benchmarks.timing import processor_seconds


def first_and_second() -> dict[str, float]:
    figures = {}
    with tempfile.TemporaryDirectory() as cache:
        variables = os.environ | {"YAKUGO_CACHE": cache, "NUMBA_CACHE_DIR": cache}
        for run in ("first", "second"):
            began, used = time.perf_counter(), processor_seconds()
            demo = [sys.executable, "-m", "yakugo", "demo"]
            subprocess.run(demo, env=variables, check=True, capture_output=True)
            figures[f"{run} seconds"] = time.perf_counter() - began
            figures[f"{run} processor seconds"] = processor_seconds() - used
    return figures | {"ratio": figures["first seconds"] / figures["second seconds"]}


if __name__ == "__main__":
    print(json.dumps({name: round(value, 2) for name, value in first_and_second().items()}))
