"""Finds libnetdim, and declares what is used of netdim.h. Each call releases the GIL."""

import ctypes
import os
import re
import shutil
import sys
from collections.abc import Iterator
from ctypes import POINTER, c_bool, c_char_p, c_double, c_int, c_size_t, c_void_p
from pathlib import Path
from typing import Any

from ._errors import InputError, SystemFailure

VERSION = "0.2.0"

_SONAME = "libnetdim.so.0"
_BAD_INPUT = 2
_ADVICE = (
    "Install the Debian package libnetdim0, or run `./bootstrap --prefix ~/.local` in netdim's "
    "source. Or set NETDIM_LIBRARY to the library, or to the folder in which it was built."
)


class Message(ctypes.Structure):
    _fields_ = (("text", ctypes.c_char * 1024),)


class Option(ctypes.Structure):
    _fields_ = (("name", c_char_p), ("value", c_char_p))


Progress = ctypes.CFUNCTYPE(c_bool, c_void_p, c_double, c_char_p)

_OUT = (c_void_p, POINTER(Message))
_FUNCTIONS: dict[str, tuple[Any, ...]] = {  # what each returns, then what it takes
    "nd_list_commands": (c_int, *_OUT),
    "nd_run_on": (c_int, c_void_p, POINTER(c_char_p), Progress, c_void_p, *_OUT),
    "nd_network_read": (c_int, c_char_p, POINTER(Option), *_OUT),
    "nd_network_free": (None, c_void_p),
    "nd_result_ok": (c_bool, c_void_p),
    "nd_result_exit_status": (c_int, c_void_p),
    "nd_result_network": (c_void_p, c_void_p),
    "nd_result_note": (c_char_p, c_void_p, c_int, c_int),
    "nd_result_table_name": (c_char_p, c_void_p, c_int),
    "nd_result_key": (c_char_p, c_void_p, c_char_p, c_int),
    "nd_result_number": (c_double, c_void_p, c_char_p, c_int, c_char_p),
    "nd_result_write": (c_int, c_void_p, c_char_p, c_char_p, *_OUT),
    "nd_result_free": (None, c_void_p),
}


def _places() -> Iterator[str]:
    if chosen := os.environ.get("NETDIM_LIBRARY"):
        path = Path(chosen).absolute()
        inside = sorted([*path.glob(f"{_SONAME}*"), *path.glob(f"lib/{_SONAME}*")])
        yield str(inside[0] if inside else path)
        return
    yield _SONAME  # wherever the dynamic linker looks
    prefixes = [sys.prefix, os.path.expanduser("~/.local"), "/usr/local"]
    if program := shutil.which("netdim"):
        prefixes.insert(0, str(Path(program).resolve().parent.parent))
    for prefix in prefixes:
        yield from map(str, sorted(Path(prefix).glob(f"lib*/{_SONAME}")))


def _numbers(version: str) -> list[int]:
    return [int(number) for number in re.findall(r"\d+", version)]


def _open(place: str) -> ctypes.CDLL:
    library = ctypes.CDLL(place)
    library.nd_version.restype = c_char_p
    version = library.nd_version().decode()
    if _numbers(version) < _numbers(VERSION) or not all(hasattr(library, n) for n in _FUNCTIONS):
        raise OSError(f"{place}: version {version} is too old for this package")
    for name, (returns, *takes) in _FUNCTIONS.items():
        function = getattr(library, name)
        function.restype, function.argtypes = returns, takes
    return library


def _load() -> ctypes.CDLL:
    reasons = []
    for place in _places():
        try:
            return _open(place)
        except (OSError, AttributeError) as reason:
            reasons.append(str(reason))
    raise ImportError("\n".join([f"netdim needs its C library. {_ADVICE}", *reasons]))


lib = _load()

_libc = ctypes.CDLL(None)
_libc.open_memstream.restype = c_void_p


class ResultHandle(c_void_p):
    def __del__(self, free: Any = lib.nd_result_free) -> None:  # at exit, `lib` may be gone
        free(self)


class NetworkHandle(c_void_p):
    def __del__(self, free: Any = lib.nd_network_free) -> None:
        free(self)


def encode(text: str) -> bytes:
    if "\0" in text:  # C would see only what comes before
        raise InputError(f"{text!r} holds a null character")
    return os.fsencode(text)


def decode(text: bytes) -> str:
    return text.decode(errors="replace")


def call(function: Any, *arguments: object) -> None:
    """Calls a function whose last parameter is an nd_error, and raises that if it fails."""
    message = Message()
    if status := function(*arguments, message):
        raise (InputError if status == _BAD_INPUT else SystemFailure)(decode(message.text))


def write(result: ResultHandle, format: str, table: str | None) -> bytes:
    """What nd_result_write writes."""
    names = encode(format), None if table is None else encode(table)
    start, size = c_void_p(), c_size_t()
    stream = c_void_p(_libc.open_memstream(ctypes.byref(start), ctypes.byref(size)))
    if not stream:
        raise SystemFailure("out of memory")
    try:
        call(lib.nd_result_write, result, *names, stream)
        if _libc.fflush(stream) != 0:
            raise SystemFailure("out of memory")
        return ctypes.string_at(start, size.value)
    finally:
        _libc.fclose(stream)
        _libc.free(start)
