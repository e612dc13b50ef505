"""The life of the program behind the client. These tests read Linux's /proc."""

import json
import multiprocessing
import os
import signal
import subprocess
import sys
import tempfile
import threading
import time
import unittest
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from unittest import mock

import fddas
from fddas._session import command_words

# Branch and bound does not finish on this drop, so a test always finds it at work.
HARD = {"seed": 1, "downlink_users": 12, "uplink_users": 4, "dl_sinr_db": 5, "ul_sinr_db": 0}


def children(parent):
    lists = Path(f"/proc/{parent}/task").glob("*/children")
    return [int(child) for listed in lists for child in listed.read_text().split()]


def is_running(process):
    try:
        return "State:\tZ" not in Path(f"/proc/{process}/status").read_text()
    except (FileNotFoundError, ProcessLookupError):
        return False


def wait_until(condition):
    """The limit only keeps a failure from hanging."""
    deadline = time.monotonic() + 120
    while not condition():
        if time.monotonic() > deadline:
            raise TimeoutError
        time.sleep(0.02)


def sites_of_a_drop(sites):
    return len(fddas.generate(sites=sites, antennas_per_site=1).positions.sites)


class ProcessTests(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def search_until(self, action):
        """Starts a long search, and acts from another thread once the program has turned to its files."""
        def act():
            wait_until(lambda: any(self.folder.glob("*.tmp")))
            action()

        threading.Thread(target=act, daemon=True).start()
        fddas.solve(
            fddas.generate(**HARD), method="bnb", threads=1, time_limit=120,
            proof=self.folder / "drop.proof", out=self.folder / "best.json")

    def test_one_program_serves_every_call_and_thread(self):
        sites_of_a_drop(1)
        before = children(os.getpid())
        with ThreadPoolExecutor(3) as pool:
            self.assertEqual(list(pool.map(sites_of_a_drop, range(1, 7))), list(range(1, 7)))
        self.assertEqual((len(before), children(os.getpid())), (1, before))

    def test_ctrl_c_stops_a_search_and_keeps_its_files(self):
        self.addCleanup(signal.signal, signal.SIGINT, signal.signal(signal.SIGINT, signal.default_int_handler))
        with self.assertRaises(KeyboardInterrupt):
            self.search_until(lambda: signal.pthread_kill(threading.main_thread().ident, signal.SIGINT))
        self.assertEqual(children(os.getpid()), [])
        self.assertEqual(json.loads((self.folder / "best.json").read_text())["stopReason"], "interrupted")
        self.assertEqual(sites_of_a_drop(2), 2)

    def test_a_program_that_dies_at_work_is_an_error(self):
        with self.assertRaisesRegex(fddas.Error, "ended with code -9"):
            self.search_until(lambda: os.kill(children(os.getpid())[0], signal.SIGKILL))
        self.assertEqual(sites_of_a_drop(2), 2)

    def test_a_program_that_dies_between_calls_is_restarted(self):
        sites_of_a_drop(1)
        os.kill(children(os.getpid())[0], signal.SIGKILL)
        self.assertEqual(sites_of_a_drop(2), 2)

    def test_a_forked_child_has_a_program_of_its_own(self):
        sites_of_a_drop(1)
        before = children(os.getpid())
        with multiprocessing.get_context("fork").Pool(1) as pool:
            self.assertEqual(pool.apply(sites_of_a_drop, [3]), 3)
            [its_own] = children(pool.apply(os.getpid))
        wait_until(lambda: not is_running(its_own))
        self.assertEqual((sites_of_a_drop(2), children(os.getpid())), (2, before))

    def test_nothing_outlives_a_python_that_is_killed(self):
        script = f"import fddas; fddas.solve(fddas.generate(**{HARD}), method='bnb', threads=1, proof='drop.proof')"
        temporary = self.folder / "temporary"
        temporary.mkdir()
        environment = {**os.environ, "TMPDIR": str(temporary)}
        with subprocess.Popen([sys.executable, "-c", script], cwd=self.folder, env=environment) as python:
            try:
                wait_until(lambda: any(self.folder.glob("*.tmp")))
                [program] = children(python.pid)
            finally:
                python.kill()
        wait_until(lambda: not is_running(program))
        self.assertEqual(list(temporary.glob("fddas*")), [])

    def test_a_quoted_program_loses_its_quotes(self):
        self.assertEqual(command_words(r'"C:\My Tools\fddas.exe"', is_windows=True), [r"C:\My Tools\fddas.exe"])
        self.assertEqual(
            command_words(r'''dotnet "\\host\a b\fddas.dll" C:\it's#1''', is_windows=True),
            ["dotnet", r"\\host\a b\fddas.dll", r"C:\it's#1"])
        with mock.patch.dict(os.environ, FDDAS=f'"{os.environ.get("FDDAS", "fddas")}"'):
            self.assertEqual(sites_of_a_drop(2), 2)

    def test_a_missing_program_is_explained(self):
        with mock.patch.dict(os.environ, FDDAS=str(self.folder / "none")):
            with self.assertRaisesRegex(fddas.Error, "cannot start .*none.*FDDAS"):
                fddas.generate()
