"""Ctrl-C, progress and threads."""

import os
import signal
import threading
import time
import unittest
from concurrent.futures import ThreadPoolExecutor
from typing import Any

from common import BACKBONE, TRIANGLE

import netdim


def simulate_for_an_hour(progress: Any = None) -> netdim.Result:
    return netdim.simulate(TRIANGLE, precision=1e-9, time_limit="1h", threads=1, progress=progress)


class Stopping(unittest.TestCase):
    def setUp(self) -> None:
        signal.signal(signal.SIGINT, signal.default_int_handler)  # make may have it ignored
        signal.alarm(120)  # ends the test if nothing else does
        self.addCleanup(signal.alarm, 0)

    def test_ctrl_c_from_a_thread_that_runs_meanwhile(self) -> None:
        started = threading.Event()

        def interrupt() -> None:
            started.wait()
            time.sleep(0.05)
            os.kill(os.getpid(), signal.SIGINT)

        threading.Thread(target=interrupt).start()
        with self.assertRaises(netdim.Interrupted) as caught:
            simulate_for_an_hour(lambda done, text: started.set())
        assert caught.exception.result is not None
        self.assertEqual(len(caught.exception.result.tables["flows"]), 1)

    def test_progress_stops_with_the_figures_so_far(self) -> None:
        callers = set()

        def enough(done: float, text: str) -> bool:
            callers.add(threading.current_thread())
            return False

        self.assertEqual(len(simulate_for_an_hour(enough).tables["flows"]), 1)
        self.assertEqual(callers, {threading.current_thread()})

    def test_an_exception_in_progress_stops_and_is_raised(self) -> None:
        with self.assertRaises(ZeroDivisionError):
            simulate_for_an_hour(lambda done, text: done / 0)

    def test_threads_share_a_network(self) -> None:
        network = netdim.read(BACKBONE)

        def worst(scale: float) -> Any:
            return netdim.whatif(network, fail_each="link", scale=scale).summary["max_utilization"]

        with ThreadPoolExecutor(4) as pool:
            for scale, found in enumerate(pool.map(worst, range(1, 9)), 1):
                self.assertAlmostEqual(found, scale * worst(1))
