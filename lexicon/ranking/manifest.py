"""Where the shipped weights lie, and what they were trained on."""

import json
from functools import cache
from pathlib import Path
from typing import Any

WEIGHTS = Path(__file__).parent / "weights"
MANIFEST = WEIGHTS / "manifest.json"
# Raise it when the classes that `models.save_object` stores change.
_LAYOUT = 3


@cache
def manifest() -> dict[str, Any]:
    return json.loads(MANIFEST.read_text(encoding="utf-8"))


def learner() -> str:
    """Names this learner. What another one stored is not read, and the next update relearns."""
    return f"{_LAYOUT}-{manifest()['digest']}"
