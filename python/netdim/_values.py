"""Spells Python's values as the command line does. The library then judges them."""

import os
from collections.abc import Iterable, Mapping, Sequence
from datetime import date, timedelta
from numbers import Number
from typing import Any, TypeAlias

from ._inputs import Files, several
from ._listing import Option

Quantity: TypeAlias = float | str | timedelta
Text: TypeAlias = Quantity | date | Sequence[Quantity | date] | Mapping[str, Any]


def _is_list(value: object) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, str | bytes | Mapping)


def _word(option: Option, value: object) -> str:
    if isinstance(value, str | os.PathLike):
        return os.fspath(value)
    if isinstance(value, timedelta):
        return f"{value.total_seconds()}s"
    if isinstance(value, Number | date) and not isinstance(value, bool):
        return str(value)
    raise TypeError(f"{option.keyword} takes {option.value_name}, not {value!r}")


def _text(option: Option, value: Any) -> str:
    if isinstance(value, bool) and "=" in option.value_name:
        return str(value).lower()
    if isinstance(value, Mapping) and "=" in option.value_name:
        return ",".join(f"{key}={_text(option, each)}" for key, each in value.items())
    if _is_list(value) and (option.kind == "text" or option.is_list):
        mark = ";" if "KEY=" in option.value_name else ","  # there, commas part the keys
        return mark.join(_word(option, each) for each in value)
    return _word(option, value)


def spell(option: Option, value: Any, files: Files) -> list[str | None]:
    """The option's text for each time that it is given. A flag's is None."""
    if value is None:
        return []
    if option.kind == "flag":
        if value not in (True, False):
            raise TypeError(f"{option.keyword} takes True or False, not {value!r}")
        return [None] if value else []
    if option.kind == "input":
        sources = several(value) if option.repeatable else [value]
        return [files.path(option.keyword, source) for source in sources]
    if not option.repeatable:
        return [_text(option, value)]
    if isinstance(value, Mapping) and not option.value_name.endswith(",..."):
        return [_text(option, {key: each}) for key, each in value.items()]  # as of --set
    values = list(value) if _is_list(value) else [value]
    if any(map(_is_list, values)):  # one option joins its parts with +, and another with :
        raise TypeError(f"{option.keyword} takes a list of texts, each {option.value_name}")
    return [_text(option, each) for each in values]
