from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from hypothesis import given
from hypothesis import strategies as st
from scipy import sparse

from corpus.numeric.arrays import Ints
from corpus.numeric.flattening import flattened, restored
from corpus.store import models


class Leaf(NamedTuple):
    words: list[str]
    numbers: Ints


@dataclass(frozen=True)
class Tree:
    name: str
    leaves: tuple[Leaf, ...]
    matrices: dict[str, sparse.csr_array]
    bounds: tuple[int, float]


@given(st.lists(st.text(st.characters(exclude_characters="\n"))))
def test_any_words_come_back(words):
    leaf = Leaf(words, np.arange(3))
    assert restored(Leaf, dict(flattened(leaf, "leaf")), "leaf").words == words


def test_an_object_is_stored_whole_and_a_shared_part_once(store):
    leaf = Leaf(["a", ""], np.arange(3, dtype=np.int8))
    models.save_object(
        store, "tree", Tree("oak", (leaf, leaf), {"m": sparse.eye_array(2).tocsr()}, (1, 0.5))
    )
    models.save_object(store, "trees", leaf)
    tree = models.load_object(store, "tree", Tree)
    assert (tree.name, tree.bounds, tree.leaves[0].words) == ("oak", (1, 0.5), ["a", ""])
    assert tree.leaves[0] is tree.leaves[1]
    assert tree.leaves[0].numbers.dtype == np.int8 and tree.leaves[0].numbers.flags.writeable
    assert tree.matrices["m"].toarray().tolist() == [[1, 0], [0, 1]]
    models.remove(store, "tree")
    assert models.load_object(store, "tree", Tree) is None
    assert models.load_object(store, "trees", Leaf).words == leaf.words
