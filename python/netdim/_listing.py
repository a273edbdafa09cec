"""The commands and their options, as the library lists them."""

import ctypes
import json
import keyword
import textwrap
from dataclasses import dataclass, replace
from typing import Any

from ._library import ResultHandle, call, lib, write

_FOR_A_TERMINAL = ("help", "version")
_GROUPS_OF_READ = ("Network", "Targets")
_TYPES = {"flag": "bool", "quantity": "Quantity", "input": "Source", "output": "FilePath"}
_TEXT_WIDTH = 92


@dataclass(frozen=True)
class Option:
    name: str
    kind: str
    value_name: str
    choices: tuple[str, ...]
    is_list: bool
    repeatable: bool
    group: str
    help: str

    @property
    def keyword(self) -> str:
        word = self.name.replace("-", "_")
        return word + "_" if keyword.iskeyword(word) else word

    @property
    def type(self) -> str:
        """How the stub annotates it."""
        one = "FilePath" if self.value_name == "DIR" else _TYPES.get(self.kind, "Text")
        if self.kind == "choice" and not self.is_list:
            one = f"Literal[{', '.join(map(json.dumps, self.choices))}]"
        return f"{one} | Sequence[{one}]" if self.repeatable else one

    def describe(self) -> str:
        value = f" ({self.value_name})" if self.value_name else ""
        choices = f" [{', '.join(self.choices)}]" if self.kind == "choice" else ""
        return f"{self.keyword}{value}: {self.help}{choices}{'; or a list' * self.repeatable}"


@dataclass(frozen=True)
class Command:
    name: str
    description: str
    operand: str
    operand_help: str
    operand_is_file: bool
    operand_repeatable: bool
    takes_network: bool
    options: tuple[Option, ...]

    @property
    def function(self) -> str:
        return self.name.replace(" ", "_").replace("-", "_")

    @property
    def runs(self) -> bool:
        return self.name != "read"

    @property
    def docstring(self) -> str:
        entries = [option.describe() for option in self.options]
        if self.operand:
            forms = "; a path, or the data itself" * self.operand_is_file
            entries.insert(0, f"{self.operand}: {self.operand_help}{forms}")
        if self.runs:
            entries.append("progress: is given the share done and a text; returns False to stop")
        lines = [*textwrap.wrap(self.description, _TEXT_WIDTH), "", "Args:"]
        for entry in entries:
            lines += textwrap.wrap(
                entry,
                _TEXT_WIDTH,
                initial_indent=" " * 4,
                subsequent_indent=" " * 8,
                break_on_hyphens=False,
            )
        if self.runs:
            lines += ["", f"See netdim-{self.name.split()[0]}(1)."]
        return "\n".join(lines)


def _options(row: dict[str, Any]) -> list[Option]:
    option = Option(
        name=row["name"],
        kind=row["kind"],
        value_name=row["value_name"] or "",
        choices=tuple(row["choices"] or ()),
        is_list=row["is_list"],
        repeatable=row["repeatable"],
        group=row["group"],
        help=row["help"],
    )
    if other := row["other_name"]:
        return [option, replace(option, name=other, help=f"the same as {option.keyword}")]
    return [option]


def _reader(evaluate: Command) -> Command:
    """nd_network_read, which takes the options that shape a network."""
    options = (
        option
        for option in evaluate.options
        if option.group.startswith(_GROUPS_OF_READ) or option.name == "raise-limits"
    )
    description = "Read a network once, for many commands."
    return replace(evaluate, name="read", description=description, options=tuple(options))


def list_commands() -> list[Command]:
    """Every command and model, and `read`."""
    handle = ResultHandle()
    call(lib.nd_list_commands, ctypes.byref(handle))
    listing = json.loads(write(handle, "json", None))
    options: dict[str, list[Option]] = {row["name"]: [] for row in listing["commands"]}
    for row in listing["options"]:
        if row["name"] not in _FOR_A_TERMINAL:
            options[row["command"]] += _options(row)
    commands = {
        row["name"]: Command(
            name=row["name"],
            description=row["description"],
            operand=(row["operand"] or "").lower(),
            operand_help=(row["operand_help"] or "").removesuffix(", or - for standard input"),
            operand_is_file=row["operand_kind"] == "input",
            operand_repeatable=bool(row["operand_repeatable"]),
            takes_network=row["takes_network"],
            options=tuple(options[row["name"]]),
        )
        for row in listing["commands"]
        if row["runnable"]
    }
    return [_reader(commands["eval"]), *commands.values()]
