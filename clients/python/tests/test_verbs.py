"""What each function returns, against the program that FDDAS names."""

import contextlib
import copy
import itertools
import json
import pickle
import tempfile
import unittest
from pathlib import Path

import numpy as np
from numpy.testing import assert_allclose, assert_array_equal

import fddas


def channels(seed, *shape, size=1e-4):
    random = np.random.default_rng(seed)
    return size * (random.normal(size=shape) + 1j * random.normal(size=shape))


Hd = channels(1, 2, 6)
Hu = channels(2, 2, 6)
Hsi = channels(3, 6, 6, size=1e-6)
G = channels(4, 2, 2, size=1e-6)


class VerbTests(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.scenario = fddas.from_channels(Hd, Hu, Hsi, G, convention="physical", dl_sinr_db=10 / 3, ul_sinr_db=-2)

    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory(suffix=" it's é")))

    def test_channels_arrive_exactly_and_the_right_way_round(self):
        assert_array_equal([user.channel for user in self.scenario.downlink.users], Hd.conj())
        assert_array_equal([user.channel for user in self.scenario.uplink.users], Hu)
        assert_array_equal(self.scenario.self_interference, Hsi)
        assert_array_equal(self.scenario.cross_channel, G)
        self.assertEqual(self.scenario.downlink.users[0].min_sinr_db, 10 / 3)

    def test_beams_meet_the_target_on_the_users_own_channels(self):
        result = fddas.solve(self.scenario, method="fixed", active=np.array([0, 1, 4, 5]))
        assert_array_equal(result.active, [0, 1, 4, 5])
        gains = abs(Hd @ result.beamformers.T) ** 2
        others = gains.sum(axis=1) - gains.diagonal() + result.uplink_power_w @ abs(G) ** 2
        sinr = gains.diagonal() / (others + self.scenario.downlink.users[0].noise_w)
        assert_allclose(10 * np.log10(sinr), 10 / 3, atol=1e-4)

    def test_attributes_are_the_files_keys_with_their_types(self):
        result = fddas.solve(self.scenario, no_local_search=True, out=self.folder / "result.json")
        stored = json.loads((self.folder / "result.json").read_text())
        self.assertEqual([key.replace("_", "") for key in result.to_dict()], [key.lower() for key in stored])
        self.assertEqual(result.total_power_w, stored["totalPowerW"])
        assert_array_equal(result.multipliers.lambda_, stored["multipliers"]["lambda"])
        self.assertEqual((result.active.dtype, result.multipliers.rho.dtype), (np.int64, np.float64))
        self.assertEqual((type(result.work.nodes), type(result.power.static_w)), (int, float))
        self.assertIs(result.options.local_search, False)
        with self.assertRaisesRegex(AttributeError, "total_power_w"):
            result.total_power

    def test_infeasibility_is_a_status(self):
        result = fddas.solve(self.scenario, method="fixed", active=[])
        self.assertEqual((result.status, result.lower_bound_w), ("infeasible", np.inf))
        self.assertIsNone(result.total_power_w)

    def test_either_side_may_have_no_users(self):
        for downlink, uplink in [(Hd.real, None), (None, Hu), (Hd, Hu[:0])]:
            scenario = fddas.from_channels(downlink, uplink, convention="paper", dl_sinr_db=0, ul_sinr_db=-5)
            self.assertTrue(fddas.check(scenario, fddas.solve(scenario)))

    def test_a_scenario_survives_each_format(self):
        scenario = fddas.generate(seed=3, antennas_per_site=2, dl_max_power_dbm=np.inf, out=self.folder / "drop.json")
        self.assertEqual(scenario.antennas.max_power_w, np.inf)
        for name in ["drop.mat", "drop.npz"]:
            scenario.save(self.folder / name)
            fddas.load(self.folder / name).save(self.folder / "again.json")
            self.assertEqual((self.folder / "again.json").read_text(), (self.folder / "drop.json").read_text())

    def test_a_result_survives_each_format(self):
        lone_user = fddas.from_channels(Hd[:1], convention="paper", dl_sinr_db=0, site_power_w=1, max_active=3)
        results = [
            fddas.solve(self.scenario, method="bnb", threads=1),
            fddas.solve(self.scenario, method="fixed", active=[]),
            fddas.solve(self.scenario, baseline="hd-das"),
            fddas.solve(lone_user, method="fixed", active=[2]),
            fddas.solve(lone_user, method="bnb", cutoff_w=0.5, start_policy={"active": [2]}),
            fddas.solve(fddas.from_channels(None, Hu, convention="paper"), start_policy={"active": []}),
            fddas.solve(fddas.from_channels(None, Hu[:1], convention="paper", ul_sinr_db=-5)),
        ]
        for result, name in itertools.product(results, ["r.json", "r.mat", "r.npz"]):
            with self.subTest(result=result, name=name):
                result.save(self.folder / name)
                self.assert_same(fddas.load_result(self.folder / name), result)

    def assert_same(self, actual, expected):
        self.assertIs(type(actual), type(expected))
        if isinstance(expected, fddas.Record):
            self.assertEqual(dir(actual), dir(expected))
            for key in expected.to_dict():
                self.assert_same(getattr(actual, key), getattr(expected, key))
        elif isinstance(expected, tuple):
            for one, other in zip(actual, expected, strict=True):
                self.assert_same(one, other)
        else:
            assert_array_equal(actual, expected, strict=True)

    def test_caps_go_in_and_loads_come_out(self):
        drawn = fddas.generate(antennas_per_site=2, site_max_power_dbm=30, dl_total_power_dbm=40)
        self.assertEqual((drawn.antennas.site_max_power_w, drawn.downlink.max_power_w), (1, 10))
        values = fddas.from_channels(Hd, convention="paper", sites=3, dl_total_power_dbm=40).to_dict()
        loads = (abs(fddas.solve(fddas.from_dict(values), method="fixed").beamformers) ** 2).sum(axis=0)
        binding = 0.9 * loads[2:4].sum()
        values["antennas"]["site_max_power_w"] = [np.inf, binding, 3]
        for name in ["capped.json", "capped.mat", "capped.npz"]:
            fddas.from_dict(values).save(self.folder / name)
            result = fddas.solve(fddas.load(self.folder / name), method="fixed")
            self.assertEqual([(row.site, row.cap_w) for row in result.cap_loads], [(1, binding), (2, 3), (None, 10)])
            assert_allclose(result.cap_loads[0].load_w, binding, rtol=1e-5)
            assert_allclose(result.cap_loads[2].load_w, (abs(result.beamformers) ** 2).sum())

    def test_a_search_takes_a_cutoff_and_a_start(self):
        best = fddas.solve(self.scenario, method="bnb", out=self.folder / "best.mat")
        mask = np.isin(np.arange(6), best.active)
        for start in [best, best.to_dict(), self.folder / "best.mat", {"active": best.active}, {"active": mask}]:
            result = fddas.solve(self.scenario, method="exhaustive", cutoff_w=0.5, start_policy=start)
            self.assertEqual((result.stop_reason, result.options.cutoff_w), ("cutoff", 0.5))
            assert_array_equal(result.options.start_policy_active, best.active)
            self.assertAlmostEqual(result.total_power_w, best.total_power_w)
        with self.assertRaisesRegex(fddas.InputError, "but is a list"):
            fddas.solve(self.scenario, start_policy=[0, 1])

    def test_a_mask_selects_antennas(self):
        mask = np.array([True, True, False, False, True, True])
        for active in [mask, list(mask), mask.tolist()]:
            result = fddas.solve(self.scenario, method="fixed", active=active)
            assert_array_equal(result.active, [0, 1, 4, 5])
            self.assertTrue(fddas.check(self.scenario, {**result.to_dict(), "active": active}))
        with self.assertRaisesRegex(fddas.InputError, "has 5 entries, but needs 6"):
            fddas.solve(self.scenario, method="fixed", active=mask[:5])

    def test_a_name_is_resolved_as_python_resolves_it(self):
        (self.folder / "far/below").mkdir(parents=True)
        (self.folder / "link").symlink_to("far/below")
        with contextlib.chdir(self.folder):
            self.scenario.save("link/../drop.json")
            fddas.solve("link/../drop.json").save(Path("link/../result.json"))
        self.assertTrue(fddas.check(self.folder / "far/drop.json", self.folder / "far/result.json"))

    def test_only_a_copy_can_be_changed(self):
        for scenario in [self.scenario, copy.deepcopy(self.scenario), pickle.loads(pickle.dumps(self.scenario))]:
            with self.assertRaisesRegex(ValueError, "read-only"):
                scenario.downlink.users[0].channel[0] = 0
            with self.assertRaises(AttributeError):
                scenario.static_power_w = 1
        values = self.scenario.to_dict()
        values["static_power_w"] = 100
        dearer = fddas.solve(fddas.from_dict(values), method="fixed")
        self.assertAlmostEqual(dearer.total_power_w - fddas.solve(self.scenario, method="fixed").total_power_w, 100)

    def test_a_policy_is_checked(self):
        result = fddas.solve(self.scenario)
        self.assertEqual(fddas.check(self.scenario, result).total_power_w, result.total_power_w)
        self.assertTrue(fddas.check(self.scenario, result.to_dict()))
        policy = {"active": result.active, "beamformers": result.beamformers.real, "uplink_power_w": [0.1, 0.1]}
        verdict = fddas.check(self.scenario, policy)
        self.assertEqual((bool(verdict), verdict.passed, verdict.findings[0].verdict), (False, False, "fails"))

    def test_a_proof_is_verified_in_the_callers_folder(self):
        with contextlib.chdir(self.folder):
            result = fddas.solve(self.scenario, method="bnb", proof="-drop.proof")
            verdict = fddas.verify(self.scenario, "-drop.proof")
        self.assertTrue(verdict)
        self.assertTrue(verdict.lower_bound_w <= result.total_power_w <= verdict.upper_bound_w)
        gaps = [fddas.verify(self.scenario, self.folder / "-drop.proof", gap=gap) for gap in [1e-3, 0]]
        self.assertEqual([(bool(one), one.verified) for one in gaps], [(True, True), (False, True)])
        easier = fddas.from_channels(Hd, Hu, Hsi, G, convention="physical", dl_sinr_db=-9, ul_sinr_db=-9)
        self.assertFalse(fddas.verify(easier, self.folder / "-drop.proof"))

    def test_bad_input_raises_the_programs_message(self):
        slips = {
            "--methd: is not an option here; did you mean --method": lambda: fddas.solve(self.scenario, methd="bnb"),
            "--local-search: is not an option": lambda: fddas.solve(self.scenario, local_search=False),
            "--gap: must be a number": lambda: fddas.solve(self.scenario, gap=np.nan),
            "--convention: must be physical or paper": lambda: fddas.from_channels(Hd),
            "--hu: gives 2×5": lambda: fddas.from_channels(Hd, Hu[:, :5], convention="paper"),
            "Hd: is not an array of numbers": lambda: fddas.from_channels([[1], [1, 2]], convention="paper"),
            "Hd: must have two axes": lambda: fddas.from_channels(Hd[0], convention="paper"),
            "none.json: no such file": lambda: fddas.load("none.json"),
        }
        for message, slip in slips.items():
            with self.subTest(message), self.assertRaisesRegex(fddas.InputError, "^" + message):
                slip()

    def test_a_doubt_is_one_warning_at_the_callers_line(self):
        with self.assertWarnsRegex(fddas.InputWarning, "dB") as caught:
            fddas.from_channels(Hd[:1], convention="paper", dl_sinr_db=100)
        self.assertEqual([warning.filename for warning in caught.warnings], [__file__])
