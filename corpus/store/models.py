"""Learned arrays, alone or as the objects that hold them."""

import io
from collections.abc import Mapping
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from corpus.numeric import flattening
from corpus.numeric.arrays import pack, unpack
from corpus.store.connection import Store

Learned = TypeVar("Learned")
_BELOW = "name > ?1 || '/' AND name < ?1 || '0'"  # '0' follows '/'


def save(store: Store, name: str, arrays: Mapping[str, NDArray], compress: bool = False) -> None:
    store.db.execute("REPLACE INTO models VALUES (?, ?)", (name, pack(arrays, compress)))


def load(store: Store, name: str) -> dict[str, NDArray] | None:
    data = store.value("SELECT arrays FROM models WHERE name = ?", name)
    return None if data is None else unpack(data)


def save_object(store: Store, name: str, value: object) -> None:
    """One row an array, so that no row nears SQLite's limit of a gigabyte."""
    remove(store, name)
    for path, array in flattening.flattened(value, name):
        buffer = io.BytesIO()
        np.save(buffer, array, allow_pickle=False)
        store.db.execute("INSERT INTO models VALUES (?, ?)", (path, buffer.getbuffer()))


def load_object(store: Store, name: str, kind: type[Learned]) -> Learned | None:
    arrays = {}
    for path, row in store.rows(f"SELECT name, rowid FROM models WHERE {_BELOW}", name):
        with store.db.blobopen("models", "arrays", row, readonly=True) as blob:
            arrays[path] = np.lib.format.read_array(blob)
    return flattening.restored(kind, arrays, name) if arrays else None


def copy(store: Store, schema: str, name: str) -> None:
    """From an attached database, in place of the store's own."""
    remove(store, name)
    store.db.execute(
        f"INSERT INTO main.models SELECT * FROM {schema}.models WHERE {_BELOW}", (name,)
    )


def remove(store: Store, name: str) -> None:
    store.db.execute(f"DELETE FROM models WHERE name = ?1 OR {_BELOW}", (name,))
