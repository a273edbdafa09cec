"""One network, in every form that a function takes."""

import io
import pickle
import tempfile
import unittest
from pathlib import Path
from typing import Any
from unittest import mock

import networkx
import numpy
import pandas
from common import FLOWS, LINKS, TRIANGLE

import netdim


class Inputs(unittest.TestCase):
    def assert_triangle(self, network: Any, **keywords: Any) -> None:
        loaded = netdim.read(network, **keywords)
        for result in (
            netdim.whatif(network, fail_each="link", **keywords),
            netdim.whatif(loaded, fail_each="link"),
        ):
            self.assertEqual(len(result.tables["scenarios"]), 4)
            self.assertAlmostEqual(result.summary["max_utilization"], 0.4)

    def test_dicts_and_rows(self) -> None:
        self.assert_triangle(TRIANGLE)
        self.assert_triangle(LINKS, demands=FLOWS)
        self.assert_triangle(LINKS, demands={("A", "C"): "4M"})
        self.assert_triangle(netdim.read(TRIANGLE).to_dict())
        self.assert_triangle(TRIANGLE | {"links": pandas.DataFrame(LINKS).set_index("id")})

    def test_paths_and_open_files(self) -> None:
        text = pandas.DataFrame(LINKS).to_csv(index=False)
        Path("-Zürich links.csv").write_text(text)
        self.assert_triangle("-Zürich links.csv", demands=FLOWS)
        self.assertEqual(netdim.eval(io.StringIO(text)).summary["links"], 3)
        self.assertEqual(netdim.eval(io.BytesIO(text.encode())).summary["links"], 3)

    def test_frames(self) -> None:
        links = pandas.DataFrame(LINKS)
        self.assert_triangle(links, demands=pandas.DataFrame(FLOWS))
        self.assert_triangle(links.iloc[[2, 0, 1]], demands=FLOWS)
        sums = pandas.DataFrame({"from": "A", "to": "C", "rate": [1, 3]}).groupby(["from", "to"])
        self.assert_triangle(links.set_index("id"), demands=sums["rate"].sum())

    def test_a_matrix(self) -> None:
        rates = [[0, 0, 4], [0, 0, 0], [0, 0, 0]]
        self.assert_triangle(LINKS, demands=pandas.DataFrame(rates, list("ABC"), list("ABC")))
        graph = networkx.cycle_graph(3)
        self.assert_triangle(graph, capacity="10M", demands=pandas.DataFrame(rates))

    def test_several_matrices(self) -> None:
        night = pandas.DataFrame(FLOWS).assign(rate="9M")
        result = netdim.eval(LINKS, demands=[pandas.DataFrame(FLOWS), night])
        self.assertAlmostEqual(result.summary["max_utilization"], 0.9)

    def test_a_cell_may_hold_a_list(self) -> None:
        groups = [["east", "west"], ["east"], []]
        rows = [link | {"srlg": srlg} for link, srlg in zip(LINKS, groups, strict=True)]
        for links in (rows, pandas.DataFrame(rows)):
            saved = netdim.read(links).to_dict()["links"]
            self.assertEqual([link.get("srlg", []) for link in saved], groups)

    def test_several_files_of_records(self) -> None:
        for day in (2, 3):
            with open(f"day{day}.csv", "w", encoding="utf-8") as file:
                file.write(f"start,duration\n2026-03-0{day} 09:00:00,600\n")
        self.assertEqual(netdim.traffic(["day2.csv", "day3.csv"]).summary["calls"], 2)

    def test_graphs(self) -> None:
        graph = networkx.Graph()
        graph.add_edges_from(["AB", "BC", "AC"], capacity=numpy.int64(10), owner=object())
        self.assert_triangle(graph, demands=FLOWS)
        twice = networkx.MultiGraph([("A", "C"), ("A", "C")])
        result = netdim.eval(twice, capacity="10M", demands=FLOWS)
        self.assertAlmostEqual(result.summary["max_utilization"], 0.2)
        against = netdim.eval(networkx.DiGraph([("C", "A")]), capacity="10M", demands=FLOWS)
        self.assertEqual(against.summary["unrouted"], 1)
        self.assertEqual(netdim.eval(networkx.grid_2d_graph(2, 3)).summary["links"], 7)

    def test_other_commands_take_data(self) -> None:
        loads = pandas.DataFrame({"load": [1, 3]})
        blocking = netdim.erlang_b(input=loads, servers=1).frame()["blocking"]
        self.assertEqual(list(blocking.round(9)), [0.5, 0.75])

    def test_a_study_names_files_from_the_current_folder(self) -> None:
        netdim.read(TRIANGLE).save("net.json")
        study = {"netdim": 1, "jobs": [{"name": "a", "run": ["eval", "net.json"]}]}
        self.assertEqual(netdim.batch(study).exit_status, 0)

    def test_an_error_has_its_file_and_line(self) -> None:
        Path("bad links.csv").write_text("from,to,capacity\nA,B,10M\nB,C,wide\n")
        with self.assertRaises(netdim.InputError) as caught:
            netdim.eval("bad links.csv")
        error = pickle.loads(pickle.dumps(caught.exception))  # as from another process
        self.assertEqual((error.file, error.line), ("bad links.csv", 3))
        with self.assertRaises(netdim.InputError) as caught:
            netdim.read("absent.json")
        self.assertIsNone(caught.exception.line)

    def test_an_error_in_data_shows_the_row_and_leaves_no_file(self) -> None:
        Path("scratch").mkdir()
        with (
            mock.patch.object(tempfile, "tempdir", str(Path("scratch").absolute())),
            self.assertRaises(netdim.InputError) as caught,
        ):
            netdim.eval(LINKS, demands=[*FLOWS, {"id": "g", "from": "B", "to": "C", "rate": "x"}])
        self.assertRegex(str(caught.exception), r"^demands\.csv:3: .*\n +g,B,C,x$")
        self.assertEqual(caught.exception.file, "demands.csv")
        self.assertEqual(list(Path("scratch").iterdir()), [])
