"""sweep with the user's own functions, claims about them, and compare."""

import functools
import math
import os
import subprocess
import tempfile
import unittest
from pathlib import Path

import numpy as np
import pandas

import fddas
from fddas._source import source_of
from test_process import children

NETWORK = {"antennas_per_site": 2, "downlink_users": 2, "uplink_users": 1, "radius_m": 250}


def everything(scenario):
    return range(scenario.antennas.count)


def rows_of(results, scheme):
    return [row for row in results.rows if row["scheme"] == scheme]


class StudyTests(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def sweep(self, own, **keys):
        return fddas.sweep(out=self.folder / "out", own=own, **{"drops": 3, "network": NETWORK, **keys})

    def test_every_kind_of_answer_is_understood(self):
        def keys(scenario):
            result = fddas.solve(scenario, method="fixed")
            return {"active": np.ones(6, bool), "beamformers": result.beamformers,
                    "uplink_power_w": result.uplink_power_w}

        own = {
            "range": everything,
            "set": lambda _: {5, 4, 3, 2, 1, 0},
            "nonzero": lambda _: np.nonzero(np.ones(6)),
            "mask": lambda _: np.ones(6, bool),
            "ones": lambda _: np.ones(6),
            "active": lambda _: {"active": np.arange(6)},
            "result": lambda scenario: fddas.solve(scenario, method="fixed"),
            "keys": keys,
        }
        results = self.sweep({**own, "none": lambda _: None}, schemes=["all-on"], sweep={"receiver": ["mrc", "zf"]})
        expected = [row["total_power_w"] for row in rows_of(results, "all-on")]
        self.assertTrue(all(math.isfinite(power) for power in expected))
        for name in own:
            np.testing.assert_allclose([row["total_power_w"] for row in rows_of(results, name)], expected, 1e-9, 0)
        self.assertEqual({row["status"] for row in rows_of(results, "none")}, {"undecided"})

        rows = pandas.DataFrame(results.rows)
        pandas.testing.assert_frame_equal(rows, pandas.read_csv(results.drops_csv).fillna({"note": ""}))
        self.assertEqual(pandas.DataFrame(results.summary)["mean"].dtype, np.float64)

    def test_an_exception_fails_one_row_which_the_next_run_asks_again(self):
        calls = []

        def flaky(scenario):
            calls.append(scenario)
            if len(calls) == 2:
                raise ValueError('=no, "luck"\nat all')
            return everything(scenario)

        own = {"=flaky": flaky, "text": lambda _: "0,1", "outside": lambda _: [0, 6]}
        with self.assertWarnsRegex(fddas.InputWarning, "7 rows failed"):
            first = self.sweep(own, schemes=["bnb"], threads=1)
        self.assertEqual(first.claim("=flaky", serves=True).verdict, "undecided")
        with self.assertWarnsRegex(fddas.InputWarning, "6 rows failed"):
            second = self.sweep(own, schemes=["bnb"])
        self.assertEqual([row["note"] for row in rows_of(first, "=flaky")], ["", 'ValueError: =no, "luck" at all', ""])
        self.assertEqual({row["status"] for row in rows_of(second, "=flaky")}, {"feasible"})
        self.assertIn("not str", rows_of(first, "text")[0]["note"])
        self.assertIn("numbered from 0 to 5", rows_of(first, "outside")[0]["note"])

    def test_ctrl_c_ends_the_program_and_the_same_call_goes_on(self):
        calls = []

        def interrupted(scenario):
            calls.append(scenario)
            if len(calls) == 20:
                raise KeyboardInterrupt
            return everything(scenario)

        fddas.close()
        with self.assertRaises(KeyboardInterrupt):
            self.sweep({"mine": interrupted}, drops=30)
        self.assertEqual(children(os.getpid()), [])
        progress = []
        resumed = self.sweep({"mine": interrupted}, drops=30, progress=lambda *counts: progress.append(counts))
        self.assertEqual(len(calls), 20 + 3 + 11)  # Three saved answers are asked for again.
        self.assertGreater(progress[0][0], 0)
        self.assertEqual(progress[-1], (30, 30))
        fresh = fddas.sweep(own={"mine": everything}, drops=30, network=NETWORK)
        self.assertEqual(resumed.drops_csv.read_bytes(), fresh.drops_csv.read_bytes())

    def test_a_changed_function_answers_again(self):
        left_out = [0]

        def most(scenario):
            return [antenna for antenna in everything(scenario) if antenna not in left_out]

        first = self.sweep({"mine": everything}, schemes=["bnb"])
        with self.assertWarnsRegex(fddas.InputWarning, "has changed"):
            second = self.sweep({"mine": most}, schemes=["bnb"])
        with self.assertRaisesRegex(fddas.InputError, "another version of mine"):
            first.claim("mine", serves=True)
        left_out.clear()
        with self.assertWarnsRegex(fddas.InputWarning, "has changed"):
            third = self.sweep({"mine": most}, schemes=["bnb"])
        self.assertEqual([rows_of(run, "mine")[0]["active_antennas"] for run in (first, second, third)], [6, 5, 6])

    def test_a_refutation_says_if_the_function_no_longer_gives_its_answer(self):
        answer = []
        results = self.sweep({"mine": lambda _: answer}, schemes=["bnb"])
        self.assertNotIn("Asked again", results.claim("mine", serves=True, shrink=False).finding)
        answer.extend(range(6))
        self.assertIn("Asked again", results.claim("mine", serves=True, shrink=False).finding)

    def test_a_refutation_is_shrunk_proven_and_reproduced(self):
        def ones(scenario):
            return np.ones(scenario.antennas.count, int)

        results = self.sweep({"it's": ones}, schemes=["bnb"], claims=[{"scheme": "it's", "serves": True}])
        self.assertEqual([(claim.verdict, claim.counterexample) for claim in results.claims], [("held", None)])
        claim = results.claim("it's", within_percent=1)
        self.assertEqual((claim.verdict, bool(claim)), ("refuted", False))
        self.assertLess(claim.counterexample.antennas.count, 6)
        proven = fddas.verify(claim.counterexample, claim.proof)
        self.assertGreater(fddas.solve(claim.counterexample, method="fixed").lower_bound_w, 1.01 * proven.upper_bound_w)

        # The command names the program as it is installed.
        command = f'fddas() {{ {os.environ.get("FDDAS", "command fddas")} "$@"; }}; {claim.command}'
        self.assertIn("\nrefuted: it's is within 1%", subprocess.check_output(command, shell=True, text=True))
        self.assertEqual(results.page.read_text().count("<h2 id="), 2)

    def test_slips_are_input_errors(self):
        slips = {
            "not both": lambda: fddas.sweep("study.toml", drops=3),
            "names to functions": lambda: self.sweep({"mine": [0, 1]}),
            "did you mean 'drops'": lambda: self.sweep({"mine": everything}, drop=3),
        }
        for message, slip in slips.items():
            with self.subTest(message), self.assertRaisesRegex(fddas.InputError, message):
                slip()

    def test_a_comparison_names_the_cell_that_moved(self):
        old, new = self.folder / "old.csv", self.folder / "new.csv"
        old.write_text("scheme,mean\nmine,2.5\n")
        new.write_text("scheme,mean\nmine,2.51\n")
        self.assertTrue(fddas.compare(old, new, tolerance=0.01))
        moved = fddas.compare(old, new)
        self.assertFalse(moved)
        self.assertIn("was 2.5, is 2.51", repr(moved))


class SourceTests(unittest.TestCase):
    CODE = """
LIMIT = 3
calls = 0
def helper(x):
    return x + 1
def mine(x, step=2):
    global calls
    calls += 1
    return [helper(y) for y in range(0, LIMIT, step)]
"""

    def defined(self, code):
        module = {"__name__": "users"}
        exec(code, module)
        return module["mine"]

    def test_code_and_constants_count_but_comments_and_counters_do_not(self):
        mine = self.defined(self.CODE)
        before = source_of(mine)
        mine(0)
        self.assertEqual(source_of(mine), before)
        self.assertEqual(source_of(self.defined("# A comment.\n" + self.CODE)), before)
        for old, new in [("LIMIT = 3", "LIMIT = 4"), ("x + 1", "x - 1"), ("step=2", "step=1")]:
            self.assertNotEqual(source_of(self.defined(self.CODE.replace(old, new))), before)
        self.assertNotEqual(source_of(functools.partial(mine, step=3)), source_of(functools.partial(mine, step=4)))
