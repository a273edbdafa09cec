"""What a result gives, and what it writes."""

import copy
import gc
import html
import math
import re
import sys
import unittest
import zipfile
from pathlib import Path
from unittest import mock

from common import BACKBONE, FLOWS, LINKS, TRIANGLE, program

import netdim


class Results(unittest.TestCase):
    def test_unbounded_is_not_unknown(self) -> None:
        result = netdim.eval(TRIANGLE, scale=3)
        self.assertFalse(result.ok)
        self.assertEqual(result.summary["worst_delay_s"], math.inf)
        self.assertEqual(result.frame("flows")["delay_s"].max(), math.inf)
        self.assertIsNone(result.summary["max_blocking"])

    def test_tables_and_frames(self) -> None:
        result = netdim.eval(TRIANGLE, paths=True)
        self.assertEqual(result.frame()["load_bps"].sum(), 4e6)
        self.assertEqual(result.frame("summary")["links"][0], 3)
        self.assertIn("blocking", result.frame("trunks").columns)  # though it has no rows
        self.assertEqual(result.tables["paths"][0]["nodes"], ["A", "C"])
        with self.assertRaisesRegex(KeyError, "links"):
            result.frame("lnks")

    def test_a_plan_outlives_its_result(self) -> None:
        links = [link | {"cost_per_mbps": 1} for link in LINKS]
        result = netdim.size(links, demands=FLOWS, max_utilization="50%")
        plan = copy.copy(result.network)
        del result
        gc.collect()
        assert plan is not None
        self.assertAlmostEqual(netdim.eval(plan).summary["max_utilization"], 0.5, places=5)
        self.assertIsNone(netdim.erlang_b(load=1, servers=1).network)

    def test_saving_a_report(self) -> None:
        result = netdim.eval(BACKBONE)
        for name, format in (("r.txt", "text"), ("r.json", "json"), ("r.CSV", "csv")):
            result.save(name)
            wanted = program("eval", BACKBONE, "--format", format).stdout
            self.assertEqual(Path(name).read_text(), wanted)
        result.save("flows", "csv", table="flows")
        self.assertEqual(len(Path("flows").read_text().splitlines()), 1 + 14 * 13)
        result.save("r.xlsx")
        self.assertIn("xl/workbook.xml", zipfile.ZipFile("r.xlsx").namelist())

    def test_a_failed_save_spares_the_older_file(self) -> None:
        Path("old.csv").write_text("old")
        with self.assertRaises(netdim.InputError):
            netdim.eval(TRIANGLE).save("old.csv", table="lnks")
        self.assertEqual(Path("old.csv").read_text(), "old")
        with self.assertRaisesRegex(netdim.InputError, "format="):
            netdim.eval(TRIANGLE).save("r.pdf")
        with self.assertRaisesRegex(OSError, "absent/r.csv"):
            netdim.eval(TRIANGLE).save("absent/r.csv")

    def test_output_is_written_as_by_the_program(self) -> None:
        program("eval", BACKBONE, "--table=flows", "--output=program.csv")
        netdim.eval(BACKBONE, table="flows", output="python.csv")
        self.assertEqual(Path("python.csv").read_text(), Path("program.csv").read_text())

    def test_saving_a_network(self) -> None:
        for name in ("n.json", "n.graphml", "n.xml", "n.csv"):
            netdim.read(TRIANGLE).save(name)
            self.assertEqual(netdim.eval(name).summary["links"], 3)

    def test_a_notebook_shows_the_whole_page_in_a_sandbox(self) -> None:
        with mock.patch.dict(sys.modules, ipykernel=mock.Mock()):
            shown = netdim.whatif(BACKBONE, fail_each="link")._repr_html_()
        frame = re.fullmatch(r'<iframe sandbox="([^"]*)"[^<>]* srcdoc="([^"<>]*)"></iframe>', shown)
        assert frame is not None
        self.assertNotIn("same-origin", frame[1])
        page = program("whatif", BACKBONE, "--fail-each", "link", "--format", "html").stdout
        before, after = html.unescape(frame[2]).split('<base href="about:srcdoc">')
        self.assertTrue(before + after == page)

    def test_a_page_without_its_charts_says_so(self) -> None:
        with self.assertWarnsRegex(UserWarning, 'format="html"'):
            netdim.eval(TRIANGLE).save("r.html")
        self.assertIn("<html", Path("r.html").read_text())
