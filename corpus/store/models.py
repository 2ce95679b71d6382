"""Named groups of learned arrays."""

from collections.abc import Mapping

from numpy.typing import NDArray

from corpus.numeric.arrays import pack, unpack
from corpus.store.connection import Store


def save(store: Store, name: str, arrays: Mapping[str, NDArray], compress: bool = False) -> None:
    store.db.execute("REPLACE INTO models VALUES (?, ?)", (name, pack(arrays, compress)))


def load(store: Store, name: str) -> dict[str, NDArray] | None:
    data = store.value("SELECT arrays FROM models WHERE name = ?", name)
    return None if data is None else unpack(data)
