import os
import signal
from pathlib import Path

import pytest
from hypothesis import settings

from corpus.store import Store

settings.register_profile("quick", derandomize=True, max_examples=60, deadline=None, database=None)
settings.load_profile("quick")

# The default dictionary is indexed once, and not in the developer's own cache folder.
os.environ.setdefault("YAKUGO_CACHE", str(Path(__file__).parent.parent / ".test_cache"))
# On input as small as the tests', a kernel that Numba cannot compile would go unnoticed.
os.environ.setdefault("YAKUGO_COMPILE", "always")

# A shell's background job ignores SIGINT, and so would the processes that tests interrupt.
if signal.getsignal(signal.SIGINT) == signal.SIG_IGN:
    signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.fixture
def store(tmp_path):
    with Store.create(tmp_path / "yakugo.db", ("en", "ja")) as opened:
        yield opened
