"""Every function gives what the program gives."""

import ctypes
import inspect
import json
import shlex
import shutil
import unittest
from datetime import timedelta
from pathlib import Path
from typing import Any

from common import BACKBONE, SOURCE, TRIANGLE, answer, parts, program

import netdim
from netdim import _library, _listing

# Each command runs its example of --help, unless it has a line here.
LINES = {
    "simulate": "simulate network.json --precision 50%",
    "size": "size traffic.json --max-blocking 1%",
    "tune": "tune routed-plan.json",
    "estimate": "estimate kite.json --loads loads.csv",
    "traffic": "traffic calls.csv --group-by office --blocking 1%",
    "queue network": "queue network stations-open.json",
    "batch": "batch study.json",
}


def examples() -> dict[str, str]:
    handle = _library.ResultHandle()
    _library.call(_library.lib.nd_list_commands, ctypes.byref(handle))
    return {row["name"]: row["example"] for row in netdim.Result(handle).tables["commands"]}


def call(command: _listing.Command, words: list[str]) -> Any:
    options = {f"--{option.name}": option for option in command.options}
    keywords: dict[str, Any] = {}
    rest = iter(words[len(command.name.split()) :])
    for word in rest:
        option = options.get(word)
        if option is None:
            keywords[command.operand] = word
        elif option.repeatable:
            keywords.setdefault(option.keyword, []).append(next(rest))
        else:
            keywords[option.keyword] = True if option.kind == "flag" else next(rest)
    return getattr(netdim, command.function)(**keywords)


class Commands(unittest.TestCase):
    maxDiff = 2000

    def assert_same(self, result: netdim.Result, *words: object) -> None:
        wanted = answer(*words)
        self.assertEqual(json.loads(result.render("json")), wanted)
        del wanted["netdim"], wanted["command"]
        got = parts(result)
        self.assertEqual({key: got[key] for key in wanted}, wanted)

    def test_every_command(self) -> None:
        others = [SOURCE / "tests/memory/inputs/kite.json", SOURCE / "topologies/calls.csv"]
        for file in [*SOURCE.glob("tests/formats/1/*.json"), *others]:
            shutil.copyfile(file, file.name)
        with open("loads.csv", "w", encoding="utf-8") as loads:
            loads.write("from,to,load\nA,B,2 Mb/s\nB,A,1 Mb/s\n")
        lines = examples() | LINES
        commands = [command for command in _listing.list_commands() if command.runs]
        self.assertGreater(len(commands), 20)
        for command in commands:
            with self.subTest(lines[command.name]):
                words = shlex.split(lines[command.name])
                result = call(command, words)
                self.assert_same(result, *words)
                self.assertEqual(result.exit_status, program(*words).returncode)

    def test_a_loaded_network_is_not_changed(self) -> None:
        network = netdim.read(BACKBONE)
        netdim.whatif(network, remove="Dallas-Houston", scale=2)
        netdim.size(network, max_utilization=0.5)
        result = netdim.whatif(network, fail_each="link")
        self.assert_same(result, "whatif", BACKBONE, "--fail-each=link")

    def test_values_of_python(self) -> None:
        Path("net.json").write_text(json.dumps(TRIANGLE))
        result = netdim.whatif(
            Path("net.json"),
            fail=["AB", "AC"],
            scale=[1, 1.5],
            set={"AB.capacity": 2e7, "BC.weight": 2},
            add_link={"from": "B", "to": "A", "capacity": "1G", "srlg": ["x", "y"]},
            max_delay=timedelta(milliseconds=1),
            max_loss=1e-05,
            headroom=False,
            depth=None,
        )
        line = """whatif net.json --fail AB --fail AC --scale 1,1.5 --set AB.capacity=20000000.0
            --set BC.weight=2 --add-link from=B,to=A,capacity=1G,srlg=x;y
            --max-delay 1ms --max-loss 0.001%"""
        self.assert_same(result, *line.split())

    def test_erlang_b_by_hand(self) -> None:
        summary = netdim.erlang_b(load=2, servers=2).summary
        self.assertAlmostEqual(summary["blocking"], 2 / (1 + 2 + 2))

    def test_keywords_are_shown(self) -> None:
        self.assertIn("class_", inspect.signature(netdim.erlang_multirate).parameters)
        self.assertIn("fail_each (KINDS): fail in turn", netdim.whatif.__doc__ or "")

    def test_mistakes(self) -> None:
        whatif: Any = netdim.whatif
        mistakes: list[tuple[dict[str, Any], type[Exception], str]] = [
            ({"fail_eachh": "link"}, TypeError, "did you mean fail_each"),
            ({"headroom": "no"}, TypeError, "True or False"),
            ({"depth": True}, TypeError, "depth takes"),
            ({"fail": [("AB", "BC")]}, TypeError, "list of texts"),
            ({"demands": 5}, TypeError, "demands must be"),
            ({"fail": "AB\0C"}, netdim.InputError, "null"),
            ({"max_delay": "soon"}, netdim.InputError, "soon"),
        ]
        for keywords, kind, text in mistakes:
            with self.subTest(keywords), self.assertRaisesRegex(kind, text):
                whatif(TRIANGLE, **keywords)
