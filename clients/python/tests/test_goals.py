"""maximise, and what check says of the four goals."""

import json
import signal
import tempfile
import threading
import unittest
from pathlib import Path

import numpy as np
from numpy.testing import assert_array_equal, assert_equal

import fddas
from test_process import HARD, wait_until


class GoalTests(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.scenario = fddas.generate(seed=2, antennas_per_site=3, site_max_power_dbm=30, dl_sinr_db=3)

    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def test_a_maximum_is_proven(self):
        proof = self.folder / "rate.proof"
        best = fddas.maximise(self.scenario, "rate", no_targets=True, gap=0.05, proof=proof)
        verdict = fddas.verify(self.scenario, proof, gap=0.06)
        self.assertTrue(verdict)
        self.assertEqual((verdict.maximum.goal, verdict.maximum.keeps_targets), ("rate", False))
        self.assertGreaterEqual(verdict.maximum.upper_bound, best.value)

    def test_weights_a_mask_and_a_limit_reach_the_program(self):
        weights = np.array([1, 2, 0, 1 / 3])
        best = fddas.maximise(
            self.scenario, "rate", no_targets=True, dl_weights=weights, ul_weights=[1, 0], total_power_w=12,
            active=np.arange(9) != 4, node_limit=50)
        assert_array_equal(best.options.downlink_weights, weights)
        assert_array_equal(best.active, [0, 1, 2, 3, 5, 6, 7, 8])
        self.assertAlmostEqual(best.value, weights @ best.downlink_rate + best.uplink_rate[0])
        self.assertLessEqual(best.value, best.upper_bound)
        self.assertLessEqual(best.total_power_w, 12 * (1 + 1e-6))
        self.assertTrue(fddas.check(self.scenario, best))
        self.assertFalse(fddas.check(self.scenario, {**best.to_dict(), "value": best.value * 1.001}))

    def test_check_gives_the_four_values_and_can_pass_over_the_targets(self):
        best = fddas.maximise(self.scenario, "users", active="all")
        policy = {"active": best.active, "beamformers": best.beamformers, "uplink_power_w": best.uplink_power_w}
        self.assertFalse(fddas.check(self.scenario, policy))
        verdict = fddas.check(self.scenario, policy, no_targets=True)
        self.assertTrue(verdict)
        self.assertEqual((verdict.users_served, verdict.margin_db), (5, -np.inf))
        assert_array_equal(verdict.served_uplink, [0])
        self.assertAlmostEqual(verdict.sum_rate, best.downlink_rate.sum() + best.uplink_rate.sum())
        self.assertAlmostEqual(verdict.efficiency, verdict.sum_rate / verdict.total_power_w)

    def test_a_maximum_survives_each_form_of_file_and_starts_a_solve(self):
        served = fddas.maximise(self.scenario, "users", active="all")
        none = fddas.maximise(self.scenario, "rate", ul_weights=[2, 1])
        self.assertEqual((none.status, none.value, none.upper_bound), ("infeasible", None, -np.inf))
        for best in [served, none]:
            for name in ["best.json", "best.mat", "best.npz"]:
                with self.subTest(best.status, name=name):
                    best.save(self.folder / name)
                    loaded = fddas.load_result(self.folder / name)
                    self.assertIsInstance(loaded, fddas.Maximum)
                    assert_equal(loaded.to_dict(), best.to_dict())
        started = fddas.solve(self.scenario, start_policy=served)
        assert_array_equal(started.options.start_policy_beamformers, served.beamformers)

    def test_bad_input_raises_the_programs_message(self):
        with self.assertRaisesRegex(fddas.InputError, "^--dl-weights: has 1 entries, but needs 4"):
            fddas.maximise(self.scenario, "rate", dl_weights=[1])

    def test_ctrl_c_stops_a_search_and_keeps_its_file(self):
        def interrupt():
            wait_until((self.folder / "drop.json").exists)
            signal.pthread_kill(threading.main_thread().ident, signal.SIGINT)

        self.addCleanup(signal.signal, signal.SIGINT, signal.signal(signal.SIGINT, signal.default_int_handler))
        scenario = fddas.generate(**HARD)
        threading.Thread(target=interrupt, daemon=True).start()
        with self.assertRaises(KeyboardInterrupt):
            fddas.maximise(
                scenario, "rate", no_targets=True, gap=0, time_limit=120,
                save_scenario=self.folder / "drop.json", out=self.folder / "best.json")
        self.assertEqual(json.loads((self.folder / "best.json").read_text())["stopReason"], "interrupted")
