"""Writes dicts, tables and graphs as files, so that the library's own readers judge them.

pandas and NetworkX are never imported: their objects are known by what they can do.
"""

import csv
import io
import json
import os
import tempfile
import uuid
from collections.abc import Iterable, Mapping, Sequence, Set
from contextlib import ExitStack
from pathlib import Path
from typing import IO, Any, Protocol, TypeAlias

from ._errors import Error


class Frame(Protocol):
    """A pandas DataFrame."""

    def to_csv(self, *arguments: Any, **keywords: Any) -> Any: ...


class Graph(Protocol):
    """A NetworkX graph."""

    def is_multigraph(self) -> bool: ...


FilePath: TypeAlias = str | os.PathLike[str]
Source: TypeAlias = (
    FilePath | Mapping[Any, Any] | Sequence[Mapping[str, Any]] | Frame | Graph | IO[str] | IO[bytes]
)


def is_rows(value: object) -> bool:
    """Whether it is one table, as a dict for each row, and not several files."""
    return isinstance(value, Sequence) and all(
        isinstance(row, Mapping) and not row.keys() & {"netdim", "flows"} for row in value
    )


def _plain(value: Any) -> Any:
    """What stands in JSON for a value that it has no form for."""
    if hasattr(value, "to_csv") and hasattr(value, "columns"):
        rows = value.reset_index(drop=not any(value.index.names))
        return [row.dropna().to_dict() for _, row in rows.astype(object).iterrows()]
    if hasattr(value, "tolist"):  # NumPy's numbers and arrays
        return value.tolist()
    if isinstance(value, Mapping):
        return dict(value)
    return sorted(value, key=str) if isinstance(value, Set) else str(value)


def _json(document: Mapping[str, Any]) -> str:
    """With a line for each node, link and flow, so that an error's line shows one of them."""
    spell = json.JSONEncoder(ensure_ascii=False, default=_plain).encode

    def member(key: str, value: object) -> str:
        if hasattr(value, "to_csv"):
            value = _plain(value)
        if isinstance(value, list | tuple):
            return f"{spell(key)}: [\n" + ",\n".join(map(spell, value)) + "\n]"
        return f"{spell(key)}: {spell(value)}"

    return "{\n" + ",\n".join(member(key, value) for key, value in document.items()) + "\n}\n"


def _node_link(graph: Any) -> dict[str, Any]:
    def named(attributes: Mapping[Any, Any]) -> dict[str, Any]:
        return {str(key): value for key, value in attributes.items()}

    return {
        "directed": graph.is_directed(),
        "multigraph": graph.is_multigraph(),
        "graph": named(graph.graph),
        "nodes": [named(data) | {"id": node} for node, data in graph.nodes(data=True)],
        "links": [
            named(data) | {"source": source, "target": target}
            for source, target, data in graph.edges(data=True)
        ],
    }


def _cell(value: object) -> object:
    if isinstance(value, list | tuple | Set):  # such as a link's risk groups
        return ";".join(map(str, _plain(value) if isinstance(value, Set) else value))
    return value


def _rows_csv(rows: Sequence[Mapping[str, Any]]) -> str:
    text = io.StringIO()
    headings = list(dict.fromkeys(key for row in rows for key in row))
    writer = csv.DictWriter(text, headings, lineterminator="\n")
    writer.writeheader()
    writer.writerows({key: _cell(value) for key, value in row.items()} for row in rows)
    return text.getvalue()


def _frame_csv(frame: Any) -> str:
    if not hasattr(frame, "columns"):
        frame = frame.to_frame()
    # An index that only numbers the rows is no data. That of a matrix names its nodes.
    index = frame.index
    is_data = any(index.names) or index.dtype.kind not in "iu" or index.isin(frame.columns).all()
    cells = frame.apply(lambda column: column.map(_cell) if column.dtype == object else column)
    return str(cells.to_csv(index=bool(is_data)))


def _content(name: str, source: Any) -> tuple[str, str | bytes]:
    """The extension and the content of a file that holds the source."""
    if hasattr(source, "is_multigraph") and hasattr(source, "edges"):
        return ".json", _json(_node_link(source))
    if hasattr(source, "to_csv"):
        return ".csv", _frame_csv(source)
    if isinstance(source, Mapping) and any(isinstance(key, tuple) for key in source):
        rows = [{"from": a, "to": b, "traffic": amount} for (a, b), amount in source.items()]
        return ".csv", _rows_csv(rows)
    if isinstance(source, Mapping):
        return ".json", _json(source)
    if hasattr(source, "read"):
        return "", source.read()
    if is_rows(source):
        return ".csv", _rows_csv(source)
    raise TypeError(
        f"{name} must be a path, an open file, a dict, a list of rows, a pandas table or a "
        f"NetworkX graph, not {type(source).__name__}"
    )


def several(value: object) -> Iterable[Any]:
    """The files that were given for an option which may be repeated."""
    return value if isinstance(value, list | tuple) and not is_rows(value) else [value]


class Files:
    """The temporary files of one call. On leaving, an error gets the line that it blames."""

    def __init__(self) -> None:
        self.prefix = ""  # of their paths; chosen when it is first needed
        self._cleanup = ExitStack()
        self._count: dict[str, int] = {}

    def path(self, name: str, source: object) -> str:
        if isinstance(source, str | os.PathLike):
            return os.fspath(source)
        extension, content = _content(name, source)
        if name == "study":  # its jobs name their files from where it lies
            self.prefix = f".netdim-{uuid.uuid4().hex}-"
        elif not self.prefix:
            self.prefix = tempfile.mkdtemp(prefix="netdim-") + os.sep
            self._cleanup.callback(os.rmdir, self.prefix)
        count = self._count[name] = self._count.get(name, 0) + 1
        path = self.prefix + (name if count == 1 else f"{name}-{count}") + extension
        self._cleanup.callback(Path(path).unlink, missing_ok=True)
        Path(path).write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    def __enter__(self) -> "Files":
        return self

    def __exit__(self, kind: object, error: BaseException | None, trace: object) -> None:
        with self._cleanup:
            if self.prefix and isinstance(error, Error):
                self._explain(error)

    def _explain(self, error: Error) -> None:
        message = str(error).replace(self.prefix, "")
        if error.file and error.line and error.file.startswith(self.prefix):
            lines = Path(error.file).read_bytes().splitlines()
            for line in lines[error.line - 1 : error.line]:
                message += "\n    " + line[:200].decode(errors="replace")
            error.file = error.file.removeprefix(self.prefix)
        error.args = (message,)
