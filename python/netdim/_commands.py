"""A function for each command that the library lists. _commands.pyi shows them to editors."""

import difflib
import sys
from collections.abc import Callable
from inspect import Parameter, Signature
from os import PathLike
from typing import Any

from . import _results
from ._inputs import Files
from ._listing import Command, list_commands
from ._results import Network, Result
from ._values import spell

_NOTEBOOKS = ("ipykernel", "marimo")


def _signature(command: Command) -> Signature:
    def keyword(name: str, annotation: str) -> Parameter:
        if annotation == "bool":
            return Parameter(name, Parameter.KEYWORD_ONLY, default=False, annotation=annotation)
        annotation += " | None"
        return Parameter(name, Parameter.KEYWORD_ONLY, default=None, annotation=annotation)

    parameters = [keyword(option.keyword, option.type) for option in command.options]
    if command.operand:
        takes = "Network | Source" if command.takes_network and command.runs else "Source"
        takes = takes if command.operand_is_file else "str"
        takes += " | Sequence[Source]" * command.operand_repeatable
        operand = Parameter(command.operand, Parameter.POSITIONAL_OR_KEYWORD, annotation=takes)
        parameters.insert(0, operand)
    if command.runs:
        parameters.append(keyword("progress", "Progress"))
    return Signature(parameters, return_annotation="Result" if command.runs else "Network")


def _call(command: Command, given: dict[str, Any]) -> Network | Result:
    # A page's maps and curves take time, so unless asked for they are made only where they show.
    is_shown = command.runs and any(name in sys.modules for name in _NOTEBOOKS)
    if is_shown and not given.get("format") and not given.get("output"):
        given["format"] = "html"
    with Files() as files:
        options = [
            (option.name, text)
            for option in command.options
            for text in spell(option, given.get(option.keyword), files)
        ]
        operand: Any = given.get(command.operand)
        if not command.runs:
            return _results.read(files.path(command.operand, operand), options)
        words = command.name.split()
        network = operand if command.takes_network and isinstance(operand, Network) else None
        if command.operand and not network:
            # A list of anything but paths is the rows of one table.
            is_several = command.operand_repeatable and isinstance(operand, list | tuple)
            is_several = is_several and all(isinstance(one, str | PathLike) for one in operand)
            for one in operand if is_several and operand else [operand]:
                word = files.path(command.operand, one)
                words.append(f"./{word}" if word.startswith("-") and word != "-" else word)
        words += [f"--{name}" if text is None else f"--{name}={text}" for name, text in options]
        is_page = _results.format_of(given.get("output") or "", given.get("format")) == "html"
        return _results.run(words, network, given.get("progress"), files.prefix, is_page)


def _function(command: Command) -> Callable[..., Any]:
    signature = _signature(command)

    def function(*arguments: Any, **keywords: Any) -> Any:
        for name in keywords.keys() - signature.parameters.keys():
            close = difflib.get_close_matches(name, signature.parameters, 1)
            hint = f"did you mean {close[0]}?" if close else f"see help(netdim.{command.function})"
            raise TypeError(f"{command.function}() has no keyword {name}; {hint}")
        return _call(command, signature.bind(*arguments, **keywords).arguments)

    function.__name__ = function.__qualname__ = command.function
    function.__module__ = "netdim"
    function.__doc__ = command.docstring
    function.__dict__["__signature__"] = signature
    return function


_FUNCTIONS = {command.function: _function(command) for command in list_commands()}
globals().update(_FUNCTIONS)
__all__ = list(_FUNCTIONS)
