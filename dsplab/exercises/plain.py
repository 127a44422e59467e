"""Inputs and results as plain JSON data. Decoding runs no code, so it is safe on what a student sends."""

import base64
import numbers
import sys
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from dsplab.signals import Signal

MAX_NUMBERS = 1_000_000
_DTYPES = {"b": "|b1", "i": "<i8", "u": "<i8", "f": "<f8", "c": "<c16"}


def encode(item: Any) -> Any:
    """JSON data for numbers, text, arrays, signals, random generators, and lists and dicts of those."""
    if item is None or isinstance(item, bool | str):
        return item
    if isinstance(item, Signal):
        return {"signal": encode(item.values), "start": item.start}
    if isinstance(item, np.random.Generator):
        return {"generator": [str(number) for number in item.bit_generator.state["state"].values()]}
    if type(item).__module__.startswith("sympy"):
        return encode(_from_sympy(item))
    if isinstance(item, np.ndarray | np.generic) and item.dtype.kind in _DTYPES:
        _refuse_huge(item.size)
        dtype = _DTYPES[item.dtype.kind]
        data = base64.b64encode(np.asarray(item).astype(dtype).tobytes()).decode()
        return {"array": data, "dtype": dtype, "shape": list(item.shape)}
    if isinstance(item, np.ndarray):
        return encode(item.tolist())
    if isinstance(item, numbers.Number):
        whole = isinstance(item, int) and abs(item) < 2**63
        return encode(np.array(item, int if whole else complex if isinstance(item, complex) else float))
    if isinstance(item, Mapping):
        return {"dict": [[encode(key), encode(entry)] for key, entry in item.items()]}
    if isinstance(item, set | frozenset):
        return encode(sorted(item))
    if isinstance(item, Iterator):
        raise ValueError(f"Your result is a {type(item).__name__}: turn it into a list or an array.")
    if hasattr(item, "__array__"):
        return encode(np.asarray(item))
    if hasattr(item, "__len__") and hasattr(item, "__iter__"):
        _refuse_huge(len(item))
        if len(item) > 1000 and all(isinstance(entry, numbers.Number) for entry in item):
            array = np.array(item)
            return encode(array.astype(complex) if array.dtype == object else array)
        return {"tuple" if isinstance(item, tuple) else "list": [encode(entry) for entry in item]}
    raise ValueError(f"Your result is a {type(item).__name__}, where numbers were expected.")


def _refuse_huge(size: int) -> None:
    if size > MAX_NUMBERS:
        raise ValueError(f"Your result holds {size:,} numbers; no answer needs more than {MAX_NUMBERS:,}.")


def _from_sympy(item: Any) -> Any:
    sympy = sys.modules["sympy"]
    if isinstance(item, sympy.MatrixBase):
        return list(item) if 1 in item.shape else item.tolist()
    if isinstance(item, sympy.Tuple | sympy.FiniteSet):
        return list(item)
    if isinstance(item, sympy.logic.boolalg.BooleanAtom):
        return bool(item)
    if getattr(item, "free_symbols", None):
        names = ", ".join(sorted(map(str, item.free_symbols)))
        raise ValueError(f"Your result still contains {names}, where a number was expected.")
    try:
        number = complex(item.doit().evalf(30, chop=1e-60))
    except (TypeError, AttributeError):
        raise ValueError(f"Your result, {str(item)[:80]}, does not evaluate to a number.") from None
    return int(item) if item.is_Integer else number if number.imag else number.real


def decode(data: Any) -> Any:
    """The inverse of `encode`. Malformed data raises a ValueError or a TypeError."""
    match data:
        case None | bool() | str():
            return data
        case {"array": str(text), "dtype": str(dtype), "shape": list(shape)} if dtype in _DTYPES.values():
            array = np.frombuffer(base64.b64decode(text), dtype).reshape(shape).copy()
            return array if shape else array.item()
        case {"signal": values, "start": int(start)}:
            return Signal(decode(values), start)
        case {"generator": [str(state), str(increment)]}:
            bits = np.random.PCG64()
            bits.state = {**bits.state, "state": {"state": int(state), "inc": int(increment)}}
            return np.random.Generator(bits)
        case {"dict": list(pairs)}:
            return {decode(key): decode(entry) for key, entry in pairs}
        case {"list": list(entries)}:
            return [decode(entry) for entry in entries]
        case {"tuple": list(entries)}:
            return tuple(decode(entry) for entry in entries)
    raise ValueError("This is not plain data.")
