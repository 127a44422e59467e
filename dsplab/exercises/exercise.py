"""What an exercise is, and the five ways to declare one. Each takes the name it is given in its file."""

import copy
import inspect
import zlib
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from dsplab.exercises.compare import parts

Inputs = Callable[[np.random.Generator], Iterable[Any]]
Case = tuple[Any, ...]


class Wrong(Exception):
    """An answer misses a requirement; the message tells the student which."""


@dataclass(frozen=True)
class Slip:
    """A known wrong answer: `answer(*case)` is what it gives, and `hint` what the student must be told.

    In a tuple or dict that it gives, `...` stands for a part about which the slip says nothing.
    """

    hint: str
    answer: Callable[..., Any]
    recognised: bool = True  # False if the hint comes from a goal's own requirements

    def result(self, case: Case, others: Any) -> Any:
        """What the slip gives on a case, with its open parts taken from the result `others`."""
        wrong = self.answer(*copy.deepcopy(case))
        if isinstance(wrong, tuple | dict) and (pairs := parts(others, wrong)) is not None:
            filled = {key: other if own is ... else own for key, other, own in pairs}
            return filled if isinstance(wrong, dict) else tuple(filled.values())
        return wrong


@dataclass
class Exercise:
    """One checked answer. It is compared with `oracle(*case)`, or else held to `requirements`."""

    form: Literal["value", "function", "formula"]
    points: float
    oracle: Callable[..., Any] | None = None
    requirements: Callable[..., None] | None = None
    inputs: Inputs | None = None
    parameters: tuple[str, ...] = ()
    tolerance: float = 1e-6
    decibels: bool = False
    forbid: tuple[str, ...] = ()
    closed_form: bool = False
    slips: list[Slip] = field(default_factory=list)
    hint_texts: tuple[str, ...] = ()
    name: str = ""
    withheld: tuple[str, ...] = ()  # the last entries of each case, which only the requirements see

    def cases(self, seed: int) -> list[Case]:
        """The cases to try, smallest first."""
        if self.inputs is None:
            return [()]
        rng = np.random.default_rng([seed, zlib.crc32(self.name.encode())])
        names = self.parameters + self.withheld
        cases = [(case,) if len(names) == 1 else tuple(case) for case in self.inputs(rng)]
        if not cases or any(len(case) != len(names) for case in cases):
            raise ValueError(f"The inputs of {self.name} must yield values for ({', '.join(names)}).")
        return sorted(cases, key=_size)

    def given(self, case: Case) -> Case:
        """The part of a case that an answer is called with."""
        return case[: len(self.parameters)]

    def hints(self, question: str, method: str, first_step: str) -> None:
        """Give the three hints that `lab.hint` shows in turn. They may hold `code` and $maths$."""
        self.hint_texts = tuple(inspect.cleandoc(text) for text in (question, method, first_step))

    def slip(self, hint: str) -> Callable[[Callable[..., Any]], None]:
        """Decorate a wrong answer. A student whose results match it gets `hint`."""
        return lambda answer: self.slips.append(Slip(hint, answer))

    def rejects(self, words: str) -> Callable[[Callable[..., Any]], None]:
        """Decorate a wrong answer that a goal must turn down with a message that includes `words`."""
        return lambda answer: self.slips.append(Slip(words, answer, recognised=False))


@dataclass
class Written:
    """A question answered in prose, for the instructor to mark."""

    points: float
    name: str = ""


def _size(item: Any) -> int:
    if isinstance(item, list | tuple):
        return sum(map(_size, item))
    return int(np.size(item))


def _parameters(declared: Callable[..., Any]) -> tuple[str, ...]:
    return tuple(inspect.signature(declared).parameters)


def value(
    expected: Any,
    *,
    points: float = 1,
    tolerance: float = 1e-3,
    decibels: bool = False,
    slips: Mapping[str, Any] | None = None,
) -> Exercise:
    """Declare a pen-and-paper result, which the card never reveals.

    Explained in docs/authors.md.

    Parameters:
        expected: A number, an array, a tuple, a dict, a `Signal` or a word.
        points: What it is worth.
        tolerance: The error allowed, relative to the largest expected value.
        decibels: Whether the result is in dB, so that 10 log10 in place of 20 log10 can be named.
        slips: A dict from each hint to the wrong value that earns it.

    Returns:
        The exercise. It takes the name that it is bound to.

    >>> value(8000, slips={"That is the band edge, not the rate.": 4000}).points
    1
    """

    def constant(result: Any) -> Callable[[], Any]:
        return lambda: result

    known = [Slip(hint, constant(wrong)) for hint, wrong in (slips or {}).items()]
    return Exercise("value", points, constant(expected), tolerance=tolerance, decibels=decibels, slips=known)


def function(
    inputs: Inputs,
    *,
    points: float = 2,
    tolerance: float = 1e-6,
    decibels: bool = False,
    forbid: Sequence[str] = (),
) -> Callable[[Callable[..., Any]], Exercise]:
    """Declare a function to write, by decorating an oracle that gives the right results.

    Explained in docs/authors.md.

    Parameters:
        inputs: A function of a NumPy generator that yields the arguments, case by case.
        points: What it is worth.
        tolerance: The error allowed, relative to the largest expected value.
        decibels: Whether the result is in dB, so that 10 log10 in place of 20 log10 can be named.
        forbid: Library functions that would defeat the exercise, such as "numpy.convolve" or "scipy.fft.*fft".

    Returns:
        A decorator, which gives the exercise. That takes the name of the decorated function.

    >>> @function(lambda rng: [rng.normal(size=5), np.zeros(1)])
    ... def energy(x):
    ...     return np.linalg.norm(x) ** 2
    >>> energy.cases(seed=0)[0]
    (array([0.]),)
    """
    return lambda oracle: Exercise(
        "function", points, oracle, None, inputs, _parameters(oracle), tolerance, decibels, tuple(forbid)
    )


def formula(
    inputs: Inputs, *, points: float = 2, tolerance: float = 1e-6, closed_form: bool = False
) -> Callable[[Callable[..., Any]], Exercise]:
    """Declare a SymPy expression to write, by decorating a numerical oracle whose parameters name its symbols.

    The expression is evaluated at the inputs, so every equivalent form passes.

    Explained in docs/authors.md.

    Parameters:
        inputs: A function of a NumPy generator that yields the arguments, case by case.
        points: What it is worth.
        tolerance: The error allowed, relative to the largest expected value.
        closed_form: Whether to refuse an expression that still holds a sum, a product, an integral or a limit.

    Returns:
        A decorator, which gives the exercise. That takes the name of the decorated function.

    >>> @formula(lambda rng: rng.integers(0, 20, size=5).tolist())
    ... def running_sum(n):
    ...     return sum(range(n + 1))
    >>> running_sum.parameters
    ('n',)
    """
    return lambda oracle: Exercise(
        "formula", points, oracle, None, inputs, _parameters(oracle), tolerance, closed_form=closed_form
    )


def goal(
    inputs: Inputs | None = None, *, points: float = 3, forbid: Sequence[str] = ()
) -> Callable[[Callable[..., None]], Exercise]:
    """Declare a goal, by decorating `requirements(result, *case)`. An answer passes if it gets through each `require`.

    Keyword-only parameters of `requirements` are not passed to the answer, so they can hold the truth that it
    must find. `inputs` yields them last.

    Explained in docs/authors.md.

    Parameters:
        inputs: A function of a NumPy generator that yields the cases. With it the answer is a function; without, it
            is a value.
        points: What it is worth.
        forbid: Library functions that would defeat the exercise, such as "numpy.convolve" or "scipy.fft.*fft".

    Returns:
        A decorator, which gives the exercise. That takes the name of the decorated function.

    >>> @goal()
    ... def taps(result):
    ...     require(len(numbers(result)) <= 9, "Use at most 9 taps.")
    >>> taps.form
    'value'
    """
    form: Literal["value", "function"] = "function" if inputs else "value"

    def declare(requirements: Callable[..., None]) -> Exercise:
        withheld = tuple(inspect.getfullargspec(requirements).kwonlyargs)
        given = tuple(name for name in _parameters(requirements)[1:] if name not in withheld)
        return Exercise(
            form, points, None, requirements, inputs, given, forbid=tuple(forbid), withheld=withheld
        )

    return declare


def written(*, points: float = 2) -> Written:
    """Declare a question that the instructor marks.

    Explained in docs/authors.md.

    Parameters:
        points: What it is worth.

    Returns:
        The question. It takes the name that it is bound to.

    >>> written().points
    2
    """
    return Written(points)


def require(condition: Any, message: str) -> None:
    """In a goal, turn the answer down unless a condition holds. In a problem, draw the numbers again.

    Explained in docs/authors.md.

    Parameters:
        condition: What must be true. Write it that way round, so that a NaN fails.
        message: What the student is told otherwise.

    >>> require(-46.0 < -40, "The hum must be below -40 dB.")
    """
    if not condition:
        raise Wrong(message)


def numbers(result: Any, shape: tuple[int | None, ...] = (None,), *, real: bool = True) -> NDArray[Any]:
    """In a goal, read the result as finite numbers, or else turn the answer down with the reason.

    Explained in docs/authors.md.

    Parameters:
        result: What the answer gave.
        shape: The shape that it must have. None stands for any length, and () for one number.
        real: Whether to refuse complex numbers.

    Returns:
        An array of that shape.

    >>> numbers([1, 2, 3], (3,))
    array([1., 2., 3.])
    """
    try:
        if isinstance(result, str) or result is None:
            raise TypeError
        array = np.asarray(result, dtype=complex)
    except (TypeError, ValueError):
        raise Wrong(f"Expected numbers, but your result is {str(result)[:60]!r}.") from None
    array = array.reshape(()) if shape == () and array.size == 1 else array
    fits = array.ndim == len(shape) and all(n in (None, m) for n, m in zip(shape, array.shape, strict=True))
    wanted = "one number" if not shape else f"an array of shape {str(shape).replace('None', 'any')}"
    require(fits, f"Expected {wanted}, but your result has shape {array.shape}.")
    require(array.size, "Your result is empty.")
    require(np.isfinite(array).all(), "Your result contains NaN or infinity.")
    if real:
        is_real = np.abs(array.imag).max() <= 1e-9 * np.abs(array).max()
        require(is_real, "Your result is complex, but it should be real.")
    return array.real if real else array
