"""Kernels give the same results in Python as compiled."""

import copy
import importlib
import inspect
import os
import pickle
import subprocess
import sys
import threading
from collections import Counter
from contextlib import suppress

import numba
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from corpus.numeric import second_core
from corpus.numeric.compiled import Kernel, compiled
from corpus.numeric.interpreter import GaveUpError, Interpreter
from corpus.numeric.nearest import _largest_first
from corpus.progress import silent
from corpus.workers import Workers
from tests.front.projects import write_stories
from yakugo import Project

_SHARE = 0.1


def same(a, b):
    if isinstance(a, tuple):
        return all(map(same, a, b))
    return np.array_equal(a, b)


@compiled
def _positive(value):
    return value if value > 0 else 0.0


@compiled
def _mixtures(singles, small, out):
    latest = 0.0
    rows = range(len(singles))
    for i in rows:
        out[i] = 1
    for i in rows:
        x, y, n = singles[i], singles[0], small[i]
        out[i, 0] = x * y + x / 3 + _SHARE * y + i * x + len(small) * y + x**2
        out[i, 1] = (x if n else 0.3) * y + _positive(x) * y + latest * y + max(x, 0) * y
        out[i, 2] = (n << 20) + 100 * n + n // 7 + n % 5 + ((x > 0.1) + (y > 0.1))
        out[i, 3] = np.log(abs(x) + 0.5) + np.sqrt(abs(x)) + x * (n > 0) * y + float(x) * y
        out[i, 4] = singles[i:].sum() * y + (small[i:] > 0).sum()
        out[i, 5] = (1 - x) * y + 3 * x + x / i * y if i else min(n, i) + int(x) + (n > 5) + i**3
        latest = x


def _count_up(cells, rounds):
    for _ in range(rounds):
        cells[0] += 1
    return cells[0]


@given(st.lists(st.tuples(st.floats(-1024, 1024, width=32), st.integers(-128, 127)), min_size=1))
def test_python_keeps_to_numbas_arithmetic(rows):
    singles, small = np.array(rows, np.float32).T
    arguments = singles.copy(), small.astype(np.int8), np.zeros((len(rows), 6))
    copies = copy.deepcopy(arguments)
    _mixtures(*arguments)
    Interpreter(_mixtures)(*copies)
    assert same(arguments, copies)


@pytest.fixture
def nothing_cached(monkeypatch, tmp_path):
    monkeypatch.delenv("YAKUGO_COMPILE")
    monkeypatch.setattr(Kernel, "_given_up", 0)
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path))


def is_compiled_by(rounds):
    kernel = compiled(_count_up)  # as a new process would have it
    assert kernel(np.zeros(1, np.int64), rounds) == rounds
    return bool(kernel._for_python.signatures)


def test_much_work_compiles_a_kernel_for_good(nothing_cached):
    assert [is_compiled_by(rounds) for rounds in (5, 10**6, 5)] == [False, True, True]


def test_so_does_a_little_work_in_many_runs(nothing_cached):
    runs = [is_compiled_by(20_000) for _ in range(16)]
    assert not any(runs[:3]) and runs[-1]


@pytest.fixture
def importable(nothing_cached, tmp_path, monkeypatch):
    """A kernel that another process can load quickly."""
    source = "from corpus.numeric.compiled import compiled\n@compiled\n"
    (tmp_path / "counting.py").write_text(source + inspect.getsource(_count_up))
    monkeypatch.syspath_prepend(tmp_path)
    yield importlib.import_module("counting")._count_up
    del sys.modules["counting"]


def count_until_handed_over(kernel):
    cells = np.zeros(1, np.int64)
    while not kernel._job:
        assert kernel(cells, 5000) == cells[0] and not kernel._for_python.signatures
    return cells


def test_a_second_core_compiles_what_keeps_python_busy(importable):
    with second_core.compiling(2, silent):
        cells = count_until_handed_over(importable)
        importable._job.result()
    assert cells[0] + 7 == importable(cells, 7)
    assert importable._for_python.stats.cache_hits


def test_a_kernel_is_compiled_here_if_the_second_core_fails(importable, monkeypatch):
    monkeypatch.setattr(Workers, "elsewhere", lambda *_: 1 / 0)
    with second_core.compiling(2, silent):
        cells = count_until_handed_over(importable)
        assert cells[0] + 10**6 == importable(cells, 10**6)
    assert importable._for_python.stats.cache_misses


def _square(values):
    return values[0] * values[0]


def _order(values):
    return np.argsort(values)


def _copy_first(source, target):
    target[1] = source[0]
    return source[1]


def test_what_could_differ_is_left_to_numba():
    values = np.array([2**20, 0, 0], np.int32)
    for function, *arguments in (
        (_square, values),
        (_order, values),
        (_copy_first, values, values[:2]),
        (_count_up, values, 10**12),
    ):
        with pytest.raises(GaveUpError):
            Interpreter(Kernel(function))(*arguments)
    assert values.tolist() == [2**20, 0, 0]


@given(st.lists(st.integers(-5, 5), min_size=1), st.data())
def test_quickselect_puts_the_largest_first(numbers, data):
    values, count = np.array(numbers, np.float32), data.draw(st.integers(1, len(numbers)))
    _largest_first.py_func(values, len(values), count)
    largest = sorted(numbers)[-count:]
    assert sorted(values[:count]) == largest and values[count - 1] == largest[0]


def test_a_kernel_can_be_sent_to_a_worker():
    assert pickle.loads(pickle.dumps(_positive)) is _positive


def test_the_demos_kernels_agree_to_the_last_bit(tmp_path, monkeypatch):
    interpreters, agreed, lock = {}, Counter(), threading.Lock()

    def both_ways(kernel, *arguments):
        with lock:
            copies = copy.deepcopy(arguments)
            result = kernel._for_python(*arguments)
            with suppress(GaveUpError):
                interpreted = interpreters.setdefault(kernel, Interpreter(kernel))(*copies)
                name = f"{kernel.__module__}.{kernel.__name__}"
                agreed[name, same((result, arguments), (interpreted, copies))] += 1
        return result

    project = Project.create(tmp_path, ("en", "ja"))
    project.import_documents(write_stories(tmp_path / "stories.jsonl"))
    monkeypatch.setattr(Kernel, "__call__", both_ways)
    project.update()
    assert [name for name, agrees in agreed if not agrees] == []
    assert len(agreed) > len(interpreters) / 2


@pytest.mark.parametrize("cache", ["cache", "file/cache"])
def test_a_read_only_installation_compiles(tmp_path, cache):
    """Files stand where Numba would make its folders, since permissions do not stop root."""
    for name in ("__pycache__", "file"):
        (tmp_path / name).touch()
    script = tmp_path / "script.py"
    script.write_text(
        "from corpus.numeric.compiled import compiled\n"
        "@compiled\ndef double(n):\n    return 2 * n\nprint(double(21))\n"
    )
    nowhere = dict.fromkeys(("HOME", "XDG_CACHE_HOME", "NUMBA_CACHE_DIR"), str(tmp_path / "file"))
    places = {"YAKUGO_CACHE": str(tmp_path / cache), "PYTHONPATH": os.pathsep.join(sys.path)}
    done = subprocess.run(
        [sys.executable, script], env=os.environ | nowhere | places, capture_output=True, text=True
    )
    assert (done.stdout, done.stderr) == ("42\n", "")
    assert any(tmp_path.rglob("*.nbi")) == (cache == "cache")
