"""Objects to named arrays and back, by their classes' annotations.

Unlike a pickle, the arrays name no class, so opening someone else's project runs no code of theirs.
An object may hold arrays, CSR matrices, numbers, strings, lists of strings without line breaks, and
tuples, dictionaries and other such objects. One that is held twice is stored once.
"""

from collections.abc import Iterator, Mapping
from typing import Any, get_args, get_origin, get_type_hints

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

_CSR_PARTS = ("data", "indices", "indptr", "shape")


def flattened(
    value: Any, path: str, seen: dict[int, str] | None = None
) -> Iterator[tuple[str, NDArray]]:
    seen = {} if seen is None else seen
    if isinstance(value, np.ndarray | np.generic | int | float | str):
        yield path, np.asarray(value)
    elif isinstance(value, list):
        lines = "\n".join([*value, ""]).encode("utf-8", "surrogatepass")
        yield path, np.frombuffer(lines, np.uint8)
    elif isinstance(value, sparse.csr_array):
        yield from ((f"{path}/{part}", np.asarray(getattr(value, part))) for part in _CSR_PARTS)
    elif seen.setdefault(id(value), path) != path:
        yield f"{path}/same as", np.asarray(seen[id(value)])
    else:
        if isinstance(value, dict):
            members = value
        elif type(value) is tuple:
            members = {str(number): item for number, item in enumerate(value)}
        else:
            members = {name: getattr(value, name) for name in get_type_hints(type(value))}
        yield f"{path}/members", np.array(list(members), str)
        for name, member in members.items():
            yield from flattened(member, f"{path}/{name}", seen)


def restored(
    kind: Any, arrays: Mapping[str, NDArray], path: str, made: dict[str, Any] | None = None
) -> Any:
    made = {} if made is None else made
    origin, arguments = get_origin(kind) or kind, get_args(kind)
    if origin is list:
        return arrays[path].tobytes().decode("utf-8", "surrogatepass").split("\n")[:-1]
    if path in arrays:
        return arrays[path].item() if origin in (int, float, str) else arrays[path]
    if origin is sparse.csr_array:
        *parts, shape = (arrays[f"{path}/{part}"] for part in _CSR_PARTS)
        return sparse.csr_array(tuple(parts), shape=tuple(shape))
    if f"{path}/same as" in arrays:
        return made[arrays[f"{path}/same as"].item()]
    names = arrays[f"{path}/members"].tolist()
    if origin is dict:
        kinds = dict.fromkeys(names, arguments[1])
    elif origin is tuple:
        kinds = {name: arguments[0 if ... in arguments else int(name)] for name in names}
    else:
        kinds = get_type_hints(kind)
    members = {name: restored(kinds[name], arrays, f"{path}/{name}", made) for name in names}
    made[path] = _assembled(origin, members)
    return made[path]


def _assembled(kind: Any, members: dict[str, Any]) -> Any:
    if kind is tuple:
        return tuple(members.values())
    if issubclass(kind, dict | tuple):
        return kind(**members)
    value = object.__new__(kind)
    vars(value).update(members)
    return value
