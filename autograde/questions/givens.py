"""Givens: the values that a sheet prints, and the ranges that they are drawn from."""

import inspect
import math
import re
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cached_property

from autograde.errors import QuestionError, UnitError
from autograde.notation import number_text, quantity_text
from autograde.units import parse_unit

_QUANTITY = re.compile(r"\s*\+?(-?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d{1,3})?)\s*(.*?)\s*")

Bound = float | Callable[..., float]


@dataclass(frozen=True)
class Value:
    """A given exactly as printed: a number with its unit, or a word, whose unit is None."""

    text: str
    unit: str | None

    @cached_property
    def si(self) -> float | str:
        return self.text if self.unit is None else parse_unit(self.unit).to_si(float(self.text))

    def __str__(self) -> str:
        return self.text if self.unit is None else quantity_text(self.text, self.unit)


def parse_value(written: str | float, unit: str = "") -> Value:
    """Read an author's "0.5 m". A bare number is in `unit`."""
    if not isinstance(written, str):
        if isinstance(written, bool) or not isinstance(written, int | float):
            raise UnitError(f'{written!r} is not a quantity. Write it like "0.5 m".')
        if not math.isfinite(written):
            raise UnitError(f"{written} is not a finite number.")
        written = number_text(written, 14, trim=True)
    match = _QUANTITY.fullmatch(written.replace("−", "-"))
    if not match or not math.isfinite(float(match[1])):
        raise UnitError(f'{written!r} is not a number with a unit. Write it like "0.5 m".')
    return Value(match[1], parse_unit(match[2] or unit).text)


@dataclass(frozen=True, kw_only=True)
class Given(ABC):
    """A finite list of values, which may depend on the givens before it."""

    unit: str | None
    symbol: str | None = None
    meaning: str = ""

    @property
    def needs(self) -> tuple[str, ...]:
        return ()

    @abstractmethod
    def count(self, earlier: Mapping[str, Value]) -> int: ...

    @abstractmethod
    def value(self, index: int, earlier: Mapping[str, Value]) -> Value: ...


@dataclass(frozen=True, kw_only=True)
class OneOf(Given):
    values: tuple[Value, ...]

    def count(self, earlier: Mapping[str, Value]) -> int:
        return len(self.values)

    def value(self, index: int, earlier: Mapping[str, Value]) -> Value:
        return self.values[index]


@dataclass(frozen=True, kw_only=True)
class Between(Given):
    low: Bound
    high: Bound
    step: float | None

    @cached_property
    def _arguments(self) -> list[tuple[str, ...]]:
        bounds = (self.low, self.high)
        return [tuple(inspect.signature(end).parameters) if callable(end) else () for end in bounds]

    @property
    def needs(self) -> tuple[str, ...]:
        return self._arguments[0] + self._arguments[1]

    def count(self, earlier: Mapping[str, Value]) -> int:
        return self._grid(earlier)[2]

    def value(self, index: int, earlier: Mapping[str, Value]) -> Value:
        first, step, _ = self._grid(earlier)
        number = first + index * step
        if number and not -4 < number.adjusted() < 6:
            return Value(number_text(float(number), 14, trim=True), self.unit)
        return Value(f"{number:f}", self.unit)

    def _grid(self, earlier: Mapping[str, Value]) -> tuple[Decimal, Decimal, int]:
        unit = parse_unit(self.unit or "")
        ends = [
            unit.from_si(end(**{name: earlier[name].si for name in names}))
            if callable(end)
            else end
            for end, names in zip((self.low, self.high), self._arguments, strict=True)
        ]
        low, high = (Decimal(f"{end:.12g}") for end in ends)
        if self.step is None:
            # The largest power of ten that leaves at least twenty steps.
            step = Decimal(1).scaleb(((high - low) / 20 or low).adjusted())
        else:
            step = Decimal(f"{self.step:.12g}")
        if self.step is None or callable(self.low):
            low = math.ceil(low / step) * step
        return low, step, max(0, math.floor((high - low) / step) + 1)


@dataclass(frozen=True, kw_only=True)
class FromTable(Given):
    row: str
    table: Mapping[str, Value] = field(hash=False)
    title: str

    @property
    def needs(self) -> tuple[str, ...]:
        return (self.row,)

    def count(self, earlier: Mapping[str, Value]) -> int:
        return int(earlier[self.row].text in self.table)

    def value(self, index: int, earlier: Mapping[str, Value]) -> Value:
        return self.table[earlier[self.row].text]

    def rows_with(self, value: Value) -> list[str]:
        wanted = float(value.si)
        return [row for row, entry in self.table.items() if math.isclose(float(entry.si), wanted)]


def fixed(value: str | float, *, symbol: str | None = None, meaning: str = "") -> Given:
    """The same quantity for everyone. A plain string does too, where no symbol is needed."""
    only = parse_value(value)
    return OneOf(values=(only,), unit=only.unit, symbol=symbol, meaning=meaning)


def between(
    low: Bound,
    high: Bound,
    unit: str = "",
    *,
    step: float | None = None,
    symbol: str | None = None,
    meaning: str = "",
) -> Given:
    """A number from `low` to `high` in `unit`, both included, in steps of `step`.

    An end may be a function of earlier givens, which takes and returns SI: `lambda R: 0.8 * R`.
    """
    for end in (low, high):
        if not callable(end) and not (isinstance(end, int | float) and math.isfinite(end)):
            raise QuestionError(f'{end!r} is not a number. Write between(20, 90, "L/s").')
    if not callable(low) and not callable(high) and low > high:
        raise QuestionError(f"between({low}, {high}) is empty. Put the smaller number first.")
    if step is not None and not step > 0:
        raise QuestionError(f"step={step} must be more than zero.")
    return Between(
        low=low, high=high, step=step, unit=parse_unit(unit).text, symbol=symbol, meaning=meaning
    )


def one_of(
    values: Iterable[float | str], unit: str = "", *, symbol: str | None = None, meaning: str = ""
) -> Given:
    """One of a list of numbers in `unit`, of quantities such as "2 inch", or of words."""
    listed = list(values)
    if not listed:
        raise QuestionError("one_of([]) is empty. List at least one value.")
    if not unit and any(isinstance(item, str) and not _QUANTITY.fullmatch(item) for item in listed):
        words = tuple(Value(str(item), None) for item in listed)
        return OneOf(values=words, unit=None, symbol=symbol, meaning=meaning)
    numbers = tuple(parse_value(item, unit) for item in listed)
    first = parse_unit(numbers[0].unit or "")
    for number in numbers:
        if not parse_unit(number.unit or "").measures_same_as(first):
            raise QuestionError(f"{number} and {numbers[0]} measure different things. Mend a unit.")
    return OneOf(values=numbers, unit=first.text, symbol=symbol, meaning=meaning)


def from_table(
    row: str,
    table: Mapping[str, float],
    unit: str = "",
    *,
    title: str,
    symbol: str | None = None,
    meaning: str = "",
) -> Given:
    """The entry of `table` for the word given called `row`. The sheet prints the table."""
    entries = {word: parse_value(number, unit) for word, number in table.items()}
    return FromTable(
        row=row, table=entries, title=title, unit=unit.strip(), symbol=symbol, meaning=meaning
    )
