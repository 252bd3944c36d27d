"""Live numbers: the floats of a model that sounding notes follow, and where they lie in its prepared records.

Preparing only copies a live number into FLOAT fields of records. Kernels derive whatever follows from it. So `set`, a
learned controller and a modulation route all do the same thing: they write that float.

To find those fields, a model is prepared with a tag in the place of each live number, and the records are searched.
"""

import functools
from collections.abc import Callable, Container, Hashable, Iterable, Iterator
from typing import Any, TypeVar

import numpy as np

from dsp.native.records import FLOAT, UINT
from dsp.parameter_info import parameters_of
from dsp.params import Params

Model = TypeVar("Model", bound=Params)

_FIRST_TAG_VALUE = 2.0**125  # near 4e37, which no record holds otherwise
_FIRST_TAG = int(np.float32(_FIRST_TAG_VALUE).view(UINT))


@functools.cache
def _fields(model: type[Params]) -> tuple[tuple[str, bool, bool], ...]:
    """Each field's name, whether it is baked, and whether its numbers are floats."""
    return tuple(
        (name, info.is_baked, any(float in each.kinds for each in info.with_items()))
        for name, info in parameters_of(model).items()
    )


def _is_live(value: Any, holds_floats: bool) -> bool:
    # A default such as 0 is not validated, so it stays an int in a float's field.
    return isinstance(value, float) or (holds_floats and type(value) is int)


def structure(value: Any, holds_floats: bool = False) -> Hashable:
    """Everything but the live numbers. Models of equal structure can share their prepared records."""
    if isinstance(value, Params):
        return type(value), *(
            getattr(value, name) if is_baked else structure(getattr(value, name), has_floats)
            for name, is_baked, has_floats in _fields(type(value))
        )
    if isinstance(value, tuple):
        return tuple(structure(item, holds_floats) for item in value)
    return float if _is_live(value, holds_floats) else value


def _mapped(value: Any, change: Callable[[str, float], float], path: str, holds_floats: bool) -> Any:
    """A copy with each live number passed through `change`. `path` ends with a dot."""
    if isinstance(value, Params):
        changes = {
            name: _mapped(getattr(value, name), change, f"{path}{name}.", has_floats)
            for name, is_baked, has_floats in _fields(type(value))
            if not is_baked
        }
        return value.model_copy(update=changes)
    if isinstance(value, tuple):
        return tuple(_mapped(item, change, f"{path}{index}.", holds_floats) for index, item in enumerate(value))
    return change(path[:-1], value) if _is_live(value, holds_floats) else value


def live_numbers(model: Params) -> dict[str, float]:
    """By path."""
    numbers: dict[str, float] = {}
    _mapped(model, numbers.setdefault, "", False)
    return numbers


def moved_numbers(old: Any, new: Any, path: str = "", holds_floats: bool = False) -> Iterator[tuple[str, float]]:
    """The path and the new value of each live number that both models have, and that differs."""
    if old == new:
        return
    if isinstance(new, Params) and type(old) is type(new):
        for name, is_baked, has_floats in _fields(type(new)):
            if not is_baked:
                yield from moved_numbers(getattr(old, name), getattr(new, name), f"{path}{name}.", has_floats)
    elif isinstance(new, tuple) and isinstance(old, tuple):
        for index, pair in enumerate(zip(old, new, strict=False)):
            yield from moved_numbers(pair[0], pair[1], f"{path}{index}.", holds_floats)
    elif _is_live(old, holds_floats) and _is_live(new, holds_floats):
        yield path[:-1], new


@functools.cache
def _float_words(dtype: np.dtype) -> np.ndarray:
    """Where a record's FLOAT fields lie, in words of four bytes."""
    if dtype.subdtype:
        starts = np.arange(0, dtype.itemsize, dtype.base.itemsize) // FLOAT.itemsize
        return np.add.outer(starts, _float_words(dtype.base)).ravel()
    if dtype.fields:
        parts = [_float_words(field) + offset // FLOAT.itemsize for field, offset, *_ in dtype.fields.values()]
        return np.unique(np.concatenate(parts))
    return np.zeros(int(dtype == FLOAT), int)


class Tags:
    """Gives out a tag for each live number, and later finds the tags in records and puts the numbers back."""

    def __init__(self) -> None:
        self._paths: list[str] = []
        self._values: list[float] = []

    def tag(self, path: str, value: float) -> float:
        self._paths.append(path)
        self._values.append(value)
        return _FIRST_TAG_VALUE * (1 + (len(self._paths) - 1) / 2**23)  # the next float each time

    def tagged(self, model: Model, only: Container[str] | None = None) -> Model:
        """A copy to prepare records from, with tags below all of its keys or `only` some."""
        changes = {
            name: _mapped(getattr(model, name), self.tag, f"{name}.", has_floats)
            for name, is_baked, has_floats in _fields(type(model))
            if not is_baked and (only is None or name in only)
        }
        return model.model_copy(update=changes)

    def resolve(self, arrays: Iterable[np.ndarray]) -> dict[str, list[int]]:
        """Searches those arrays that hold records. Returns the addresses of each live number, by path."""
        addresses: dict[str, list[int]] = {path: [] for path in self._paths}
        for array in arrays:
            if array.dtype.fields and array.size and (fields := _float_words(array.dtype)).size:
                words = array.reshape(-1).view(UINT)
                at = np.add.outer(np.arange(0, len(words), array.itemsize // FLOAT.itemsize), fields).ravel()
                tags = words[at] - UINT.type(_FIRST_TAG)
                is_tag, start = tags < len(self._paths), words.ctypes.data
                for word, tag in zip(at[is_tag].tolist(), tags[is_tag].tolist(), strict=True):
                    words.view(FLOAT)[word] = self._values[tag]
                    addresses[self._paths[tag]].append(start + word * FLOAT.itemsize)
        return addresses
