"""What the tests share. package.sh runs them in an empty folder."""

import json
import os
import subprocess
from pathlib import Path
from typing import Any

import netdim

SOURCE = Path(os.environ["SOURCE_DIR"])
BACKBONE = SOURCE / "topologies/backbone.json"

# With any one link down, the 4 Mb/s from A to C cross links of 10 Mb/s.
LINKS = [{"id": id, "from": id[0], "to": id[1], "capacity": "10M"} for id in ("AB", "BC", "AC")]
FLOWS = [{"id": "f", "from": "A", "to": "C", "rate": "4M"}]
TRIANGLE = {"netdim": 1, "links": LINKS, "flows": FLOWS}


def program(*words: object) -> "subprocess.CompletedProcess[str]":
    line = [os.environ["NETDIM"], *map(str, words)]
    return subprocess.run(line, capture_output=True, text=True, check=False)


def answer(*words: object) -> Any:
    return json.loads(program(*words, "--format=json").stdout)


def parts(result: netdim.Result) -> Any:
    """What the attributes of a result say, in the form of the program's JSON."""
    names = ("ok", "verdict", "summary", "assumptions", "warnings")
    whole = {name: getattr(result, name) for name in names} | dict(result.tables)
    return json.loads(json.dumps(whole), parse_constant=lambda _: None)
