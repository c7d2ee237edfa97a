"""What can be told of a quantity from its name and unit, with no word from the author."""

import re
from functools import lru_cache

from autograde.questions.declaration import Declaration
from autograde.questions.steps import Step
from autograde.units import parse_unit

_NEVER_NEGATIVE = ("", "kg", "m^2", "m^3", "kg/m^3", "Pa*s", "m^2/s", "s", "K", "ohm")
_CIRCLE_NAME = re.compile(r"(?:[DdRr]\d?|diameter|radius|bore)(?:_\w+)?")


@lru_cache(maxsize=1024)
def is_circle_size(question: Declaration, name: str) -> bool:
    """Whether `name` is a diameter or a radius. A D may be a depth, so its words are heeded."""
    given = question.givens.get(name)
    unit = parse_unit(given.unit or "") if given else question.steps[name].unit
    if unit.dimension != (("length", 1),):
        return False
    words = given.meaning if given else question.steps[name].prompt
    if words:
        return re.search("diameter|radius|bore", words, re.IGNORECASE) is not None
    placeholder = rf"\{{\{{\s*{name}\b[^}}]*\}}\}}"
    depth = rf"(depth|distance|draft)( of| is)? {placeholder}|{placeholder} deep"
    return _CIRCLE_NAME.fullmatch(name) is not None and not re.search(depth, question.text)


def is_possible(question: Declaration, step: Step, si: float, key: float) -> bool:
    """Whether a careful teacher would work on from this value: not zero, and not a negative
    Reynolds number or diameter. A wrong sign on a force or a head is only a slip."""
    if si == 0:
        return False
    if si > 0 or key <= 0:
        return True
    if step.signed is not None:
        return step.signed
    if step.unit.text.startswith("delta_"):
        return True
    unsigned = any(step.unit.measures_same_as(parse_unit(unit)) for unit in _NEVER_NEGATIVE)
    return not (unsigned or is_circle_size(question, step.name))
