"""Prints netdim/_commands.pyi, which shows type checkers and editors what the library lists."""

import inspect
import textwrap

from netdim import _commands

HEAD = """\
# Written by `make update-interface` from the library's listing of its commands. Do not edit.

from collections.abc import Sequence
from typing import Literal

from ._inputs import FilePath, Source
from ._results import Network, Progress, Result
from ._values import Quantity, Text
"""


def declare(name: str) -> str:
    function = getattr(_commands, name)
    signature = inspect.signature(function)
    operands, keywords = [], []
    for each in signature.parameters.values():
        if each.kind == each.KEYWORD_ONLY:
            keywords.append(f"{each.name}: {each.annotation} = {each.default},")
        else:
            operands.append(f"{each.name}: {each.annotation},")
    parameters = textwrap.indent("\n".join([*operands, "*,", *keywords]), "    ")
    text = function.__doc__.replace("\\", "\\\\")
    docstring = textwrap.indent(f'"""{text}\n"""', "    ")
    return f"def {name}(\n{parameters}\n) -> {signature.return_annotation}:\n{docstring}\n"


def main() -> None:
    names = _commands.__all__
    exported = "".join(f'    "{name}",\n' for name in names)
    print(HEAD, f"__all__ = [\n{exported}]\n", *map(declare, names), sep="\n", end="")


if __name__ == "__main__":
    main()
