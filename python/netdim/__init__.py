"""Capacity planning for voice and packet networks.

    >>> net = netdim.read("links.csv", demands="traffic.csv")
    >>> result = netdim.whatif(net, fail_each="link")
    >>> result.ok, result.summary["max_utilization"], result.frame("links")

Each command of netdim(1) is a function, and each of its options a keyword: `erlang b --max-blocking
1%` is `erlang_b(max_blocking="1%")`. Results are in base units: b/s, seconds and erlangs.
"""

from ._commands import *  # noqa: F403
from ._errors import Error as Error
from ._errors import InputError as InputError
from ._errors import SystemFailure as SystemFailure
from ._inputs import Source as Source
from ._library import VERSION
from ._results import Interrupted as Interrupted
from ._results import Network as Network
from ._results import Result as Result

__version__ = VERSION

# Tracebacks and help() then give the names that a caller writes.
for _class in (Error, InputError, SystemFailure, Interrupted, Network, Result):
    _class.__module__ = __name__
