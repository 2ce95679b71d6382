"""Cached arrays of objects that are worked on in several threads, one for each language."""

import functools
from collections.abc import Callable
from contextlib import nullcontext
from typing import Any, TypeVar

Value = TypeVar("Value")


def cached_property(function: Callable[[Any], Value]) -> functools.cached_property[Value]:
    """As from Python 3.12 on. In 3.11, all objects of a class wait for one lock."""
    found = functools.cached_property(function)
    vars(found)["lock"] = nullcontext()
    return found
