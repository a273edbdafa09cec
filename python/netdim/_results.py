"""Networks in memory, running a command, and its result."""

from __future__ import annotations

import ctypes
import html
import json
import math
import os
import tempfile
import threading
import uuid
import warnings
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cached_property
from itertools import count, takewhile
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias

from . import _library
from ._errors import InputError
from ._inputs import FilePath
from ._library import NetworkHandle, ResultHandle, call, decode, encode, lib

if TYPE_CHECKING:
    import pandas

Row: TypeAlias = dict[str, Any]
Progress: TypeAlias = Callable[[float, str], object]

_VERDICT, _WARNING, _ASSUMPTION = range(3)
_FORMATS = {".txt": "text", ".htm": "html"} | {f".{f}": f for f in ("json", "csv", "html", "xlsx")}
_PROGRESS_PERIOD_S = 0.1


class Network:
    """A network in memory, from `read` or `Result.network`.

    No command changes it, and any threads may use it at once.
    """

    def __init__(self, handle: ctypes.c_void_p, owner: object = None) -> None:
        self._handle = handle
        self._owner = owner  # keeps alive the result that the network is part of

    def save(self, path: FilePath, to: str | None = None) -> Result:
        """Write it as `convert` does, in the format that `to` or the extension names.

        The result tells what that format cannot hold.
        """
        return run(["convert", f"--save={os.fspath(path)}", *([f"--to={to}"] if to else [])], self)

    def to_dict(self) -> dict[str, Any]:
        """Give it in the form of netdim-network(5), which every command takes in turn."""
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "network.json")
            self.save(path)
            return dict(json.loads(path.read_bytes()))


def read(path: str, options: Sequence[tuple[str, str | None]]) -> Network:
    listed = (_library.Option * (len(options) + 1))()
    for option, (name, text) in zip(listed, options, strict=False):  # the last stays NULL
        option.name, option.value = encode(name), None if text is None else encode(text)
    handle = NetworkHandle()
    call(lib.nd_network_read, encode(path), listed, ctypes.byref(handle))
    return Network(handle)


def _texts(function: Any, *arguments: object) -> list[str]:
    """All that one of the library's listing functions gives."""
    found = (function(*arguments, index) for index in count())
    return [decode(text) for text in takewhile(lambda text: text is not None, found)]


class Tables(Mapping[str, list[Row]]):
    """A result's tables by name. Each is converted when it is first asked for."""

    def __init__(self, handle: ResultHandle) -> None:
        self._handle = handle
        self._names = _texts(lib.nd_result_table_name, handle)[1:]  # the first is the summary
        self._converted: dict[str, list[Row]] = {}

    def __getitem__(self, name: str) -> list[Row]:
        if name not in self._names:
            raise KeyError(f"no table {name!r}; this result has: {', '.join(self) or 'none'}")
        if name not in self._converted:
            self._converted[name] = _rows(self._handle, name)
        return self._converted[name]

    def __contains__(self, name: object) -> bool:
        return name in self._names

    def __iter__(self) -> Iterator[str]:
        return iter(self._names)

    def __len__(self) -> int:
        return len(self._names)

    def __repr__(self) -> str:
        return f"<tables: {', '.join(self)}>"


def _rows(handle: ResultHandle, table: str) -> list[Row]:
    written = json.loads(_library.write(handle, "json", table))[table]
    rows: list[Row] = [written] if table == "summary" else written
    # JSON has null for the unbounded too, which max() and pandas would pass over.
    name = encode(table)
    for key in _texts(lib.nd_result_key, handle, name):
        column = encode(key)
        for index, row in enumerate(rows):
            if row[key] is None:
                number = lib.nd_result_number(handle, name, index, column)
                row[key] = number if math.isinf(number) else None
    return rows


class Result:
    """The answer of a command, with the keys of its man page.

    Numbers are in base units. What is unknown is None, and what is unbounded is math.inf.
    """

    def __init__(self, handle: ResultHandle, prefix: str = "", is_page: bool = False) -> None:
        self._handle = handle
        self._prefix = prefix  # of temporary files, which means nothing to the reader
        self._is_page = is_page  # it holds what maps and curves are drawn from

    def _notes(self, kind: int) -> list[str]:
        notes = _texts(lib.nd_result_note, self._handle, kind)
        return [note.replace(self._prefix, "") for note in notes]

    @property
    def ok(self) -> bool:
        """False if a target is missed, or something is overloaded, unrouted or infeasible."""
        return bool(lib.nd_result_ok(self._handle))

    @property
    def exit_status(self) -> int:
        """What the program would exit with. Above 1, a job of a batch has failed."""
        return int(lib.nd_result_exit_status(self._handle))

    @property
    def verdict(self) -> str:
        """The answer, in a sentence or two."""
        return " ".join(self._notes(_VERDICT))

    @property
    def warnings(self) -> list[str]:
        """What may make the answer wrong."""
        return self._notes(_WARNING)

    @property
    def assumptions(self) -> list[str]:
        """The defaults and models that the answer rests on."""
        return self._notes(_ASSUMPTION)

    @cached_property
    def summary(self) -> Row:
        """The main figures."""
        return _rows(self._handle, "summary")[0]

    @cached_property
    def tables(self) -> Mapping[str, list[Row]]:
        """Each table by its name, with a dict for each row."""
        return Tables(self._handle)

    @property
    def network(self) -> Network | None:
        """The network that `save=` would write, such as the plan of `size`, if there is one."""
        address = lib.nd_result_network(self._handle)
        return Network(ctypes.c_void_p(address), self._handle) if address else None

    def frame(self, table: str | None = None) -> pandas.DataFrame:
        """Give a table as a pandas DataFrame: by default the first, or else the summary."""
        try:
            import pandas
        except ImportError as error:
            raise ImportError("frame() needs pandas; `tables` has the same rows") from error
        name = table or [*self.tables, "summary"][0]
        rows = [self.summary] if name == "summary" else self.tables[name]
        keys = _texts(lib.nd_result_key, self._handle, encode(name))
        return pandas.DataFrame(rows, columns=None if rows else keys)

    def render(self, format: str = "text", table: str | None = None) -> str:
        """Give the report, or one table of it, as "text", "json", "csv" or "html"."""
        if format == "xlsx":
            raise InputError("a workbook is no text: write it with save()")
        return decode(_library.write(self._handle, format, table)).replace(self._prefix, "")

    def save(self, path: FilePath, format: str | None = None, table: str | None = None) -> None:
        """Write the report, or one table of it, in the format that `format` or the extension names.

        That is text, json, csv, html or xlsx. On failure an older file stays whole.
        """
        format = format_of(path, format)
        if format is None:
            raise InputError(f"end the name {path} with {', '.join(_FORMATS)}, or give format=")
        if format == "html" and not self._is_page:
            advice = 'the page may lack maps and curves: run the command with format="html"'
            warnings.warn(advice, stacklevel=2)
        if format == "xlsx":
            _replace(Path(path), _library.write(self._handle, format, table))
        else:
            _replace(Path(path), self.render(format, table).encode())

    def __str__(self) -> str:
        return self.render()

    def __repr__(self) -> str:
        return f"<netdim.Result ok={self.ok}: {self.verdict}>"

    def _repr_html_(self) -> str:
        # Without this base, a link to one of its sections would lead to the notebook's address.
        page = self.render("html").replace("<head>", '<head><base href="about:srcdoc">', 1)
        # With an origin of its own, the page's script and styles cannot reach the notebook.
        return (
            '<iframe sandbox="allow-scripts allow-downloads" title="netdim report" '
            'style="width: 100%; height: 40rem; border: 0; resize: vertical" '
            f'srcdoc="{html.escape(page)}"></iframe>'
        )


def format_of(path: FilePath, format: str | None) -> str | None:
    return format or _FORMATS.get(Path(path).suffix.lower())


def _replace(path: Path, content: bytes) -> None:
    if path.exists() and not path.is_file():  # such as a pipe, which must stay one
        path.write_bytes(content)
        return
    path = path.resolve()
    draft = path.with_name(f".netdim-{uuid.uuid4().hex}")
    try:
        draft.write_bytes(content)
        if path.exists():
            draft.chmod(path.stat().st_mode)
        draft.replace(path)
    except OSError as error:
        raise OSError(error.errno, error.strerror, str(path)) from None
    finally:
        draft.unlink(missing_ok=True)


class Interrupted(KeyboardInterrupt):
    """Ctrl-C stopped a command. `result` is the best that a search had found by then, or None."""

    def __init__(self, result: Result | None = None) -> None:
        super().__init__()
        self.result = result


class _Run(threading.Thread):
    """A command on a thread of its own. The caller's only waits, and so is free for signals."""

    def __init__(self, words: Sequence[str], network: Network | None) -> None:
        super().__init__(name="netdim", daemon=True)
        self.words = (ctypes.c_char_p * (len(words) + 1))(*map(encode, words))
        self.network = network
        self.handle = ResultHandle()
        self.error: Exception | None = None
        self.state: tuple[float, str] | None = None
        self.goes_on = True
        self.ended = threading.Event()

    def _note(self, context: object, done: float, text: bytes | None) -> bool:
        self.state = done, decode(text or b"")
        return self.goes_on

    def run(self) -> None:
        try:
            note, result = _library.Progress(self._note), ctypes.byref(self.handle)
            network = self.network._handle if self.network else None
            call(lib.nd_run_on, network, self.words, note, None, result)
        except Exception as error:
            self.error = error
        finally:
            self.ended.set()


def run(
    words: Sequence[str],
    network: Network | None = None,
    progress: Progress | None = None,
    prefix: str = "",
    is_page: bool = False,
) -> Result:
    """Run a command line, of which the network, if given, is the operand."""
    running = _Run(words, network)
    try:
        running.start()
        while not running.ended.wait(_PROGRESS_PERIOD_S):
            if progress and running.state and progress(*running.state) is False:
                running.goes_on = False
    except BaseException as reason:
        running.goes_on = False
        if running.is_alive():
            running.ended.wait()  # a second Ctrl-C leaves it to end by itself
        if isinstance(reason, KeyboardInterrupt):
            found = Result(running.handle, prefix, is_page) if running.handle else None
            raise Interrupted(found) from None
        raise
    if running.error:
        raise running.error
    return Result(running.handle, prefix, is_page)
