#!/usr/bin/env python3
"""Check that the second checker accepts the proofs that fddas writes for the small cases, and refuses forgeries.

    proof_check.py 'dotnet out/fddas.dll'
"""
import argparse
import json
import math
import shlex
import struct
import subprocess
import sys
import tempfile
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
CHECKER = ROOT / "checker" / "check_proof.py"
SMALL = ROOT / "tests" / "Cases" / "small"
WIDER = ROOT / "tests" / "Cases" / "wider"
WIDER_CASES = {"budget": "maxActive", "site-sleep": "sitePowerW"}  # with the key that makes each dearer
CAPPED_CASES = {"site-cap": ("antennas", "siteMaxPowerW"), "total-cap": ("downlink", "maxPowerW")}
# Other receivers and channel errors, with cells and splits on sites.
FURTHER_CASES = ("zf-everything", "mmse-three-uplink", "user-errors", "leak-errors")
GOALS = ROOT / "tests" / "Cases" / "goals"
GOAL_CASES = ("sinr-zf-budget", "sinr-total-power", "efficiency")
STORED = ROOT / "tests" / "Cases" / "stored"
STORED_PROOF = STORED / "proof-1.proof"
STORED_CASE = "three-uplink"
STORED_CAPPED_CASE = "site-cap"  # proof-2.json adds to it a cap on the downlink that its optimum meets
FORGED_CASE = "plain"

MAX_GAP = 1e-4
AGREEMENT = 1e-6  # relative; the accuracy of expected.json
CLAIM = slice(14, 22)  # where a proof holds its claim
FDDAS_SOLVED, FDDAS_INFEASIBLE = 0, 3
CHECKER_ACCEPTS, CHECKER_REFUSES = 0, 1

Check = Callable[[], str]  # gives a summary, or raises CheckFailed


class CheckFailed(Exception):
    """A program did not answer as it must."""


def run(command: list[str], *exit_codes: int) -> str:
    result = subprocess.run(command, capture_output=True, text=True, check=False)
    if result.returncode not in exit_codes or "Traceback" in result.stderr:
        raise CheckFailed(f"{shlex.join(command)} exited with {result.returncode}\n{result.stdout}{result.stderr}")
    return result.stdout


def run_checker(scenario: Path, proof: Path, exit_code: int) -> Any:
    report = json.loads(run([sys.executable, "-B", str(CHECKER), str(scenario), str(proof)], exit_code))
    if report["verified"] != (exit_code == CHECKER_ACCEPTS):
        raise CheckFailed(f"the report contradicts the exit code: {report}")
    return report


def folder_of(case: str) -> Path:
    return WIDER if case in (*WIDER_CASES, *CAPPED_CASES, *FURTHER_CASES) else SMALL


def scenario_of(case: str) -> Path:
    return folder_of(case) / f"{case}.json"


def expected_of(case: str) -> Any:
    return json.loads((folder_of(case) / "expected.json").read_text())[case]


def accepts(case: str, proof: Path, scenario: Path | None = None) -> str:
    report = run_checker(scenario or scenario_of(case), proof, CHECKER_ACCEPTS)
    lower = float(report["lowerBoundW"])
    upper = float(report.get("upperBoundW", math.inf))
    optimum = expected_of(case)["powerW"]
    if optimum is None:
        if lower != math.inf:
            raise CheckFailed(f"the case is infeasible, but the bound is {lower}")
        return "infeasible"
    if lower > optimum * (1 + AGREEMENT) or upper < optimum * (1 - AGREEMENT):
        raise CheckFailed(f"the optimum {optimum} is not between {lower} and {upper}")
    gap = 1 - lower / upper
    if not gap <= MAX_GAP:
        raise CheckFailed(f"the gap is {gap}")
    return f"{lower:.6f} to {upper:.6f} W"


def solves_and_accepts(fddas: list[str], case: str, folder: Path) -> str:
    proof = folder / f"{case}.proof"
    command = [*fddas, "solve", str(scenario_of(case)), "--method", "bnb", "--proof", str(proof)]
    run(command, FDDAS_SOLVED, FDDAS_INFEASIBLE)
    return accepts(case, proof)


def agrees(fddas: list[str], scenario: Path, proof: Path, folder: Path) -> str:
    """Both checkers state the same of a proof. With a claim that its own policy beats, this one refuses it."""
    ours = run_checker(scenario, proof, CHECKER_ACCEPTS)
    theirs = json.loads(run([*fddas, "verify", str(scenario), str(proof), "--json"], 0))
    part = next((key for key in ("maximum", "selection") if key in theirs), None)
    if ours.keys() != theirs.keys():
        raise CheckFailed(f"the checkers differ: {ours} and {theirs}")
    mine, other = (ours[part], theirs[part]) if part else (ours, theirs)
    for key, value in mine.items():
        is_close = isinstance(value, float) and math.isclose(value, other[key], rel_tol=AGREEMENT)
        if value != other[key] and not is_close:
            raise CheckFailed(f"the checkers differ in {key}: {value} and {other[key]}")
    if "value" in mine or "upperBoundW" in ours:
        false_claim = mine["value"] - 1e-4 if "value" in mine else ours["upperBoundW"] * (1 + AGREEMENT)
        refuses(scenario, with_claim(proof, false_claim, folder), ("step", "region"))
    return json.dumps(mine)


def maximises_and_agrees(fddas: list[str], case: str, folder: Path) -> str:
    expected = json.loads((GOALS / "expected.json").read_text())[case]
    scenario, proof = GOALS / f"{case}.json", folder / f"{case}.proof"
    limit = ["--total-power-w", str(expected["totalPowerW"])] if "totalPowerW" in expected else []
    run([*fddas, "maximise", str(scenario), "--goal", expected["goal"], *expected["options"], *limit,
         "--proof", str(proof)], FDDAS_SOLVED)
    return agrees(fddas, scenario, proof, folder)


def with_claim(proof: Path, claim: float, folder: Path) -> Path:
    content = bytearray(proof.read_bytes())
    content[CLAIM] = struct.pack("<d", claim)
    forgery = folder / f"{proof.stem}.false.proof"
    forgery.write_bytes(content)
    return forgery


def refuses(scenario: Path, proof: Path, reasons: tuple[str, ...]) -> str:
    failure = str(run_checker(scenario, proof, CHECKER_REFUSES)["failure"])
    if not failure.startswith(reasons):
        raise CheckFailed(f"refused for another reason: {failure}")
    return failure


def refuses_raised_claim(case: str, proof: Path, folder: Path) -> str:
    forgery = with_claim(proof, expected_of(case)["powerW"] * (1 + 2 * AGREEMENT), folder)
    return refuses(scenario_of(case), forgery, ("step", "region"))


def refuses_truncation(case: str, proof: Path, folder: Path) -> str:
    forgery = folder / f"{case}.truncated.proof"
    forgery.write_bytes(proof.read_bytes()[:-1])
    return refuses(scenario_of(case), forgery, ("the file is damaged",))


def refuses_better_antenna(case: str, proof: Path, folder: Path) -> str:
    """An antenna that the optimum leaves idle gets far stronger channels and no self-interference.

    The proof's policy stays feasible at the same cost, so only the steps can expose the claim, which is now false.
    """
    scenario = json.loads(scenario_of(case).read_text())
    count = scenario["antennas"]["count"]
    antenna = min(set(range(count)) - set(expected_of(case)["active"]))
    for part in ("re", "im"):
        for user in scenario["downlink"]["users"]:
            user["channel"][part][antenna] *= 100
        for row in scenario["selfInterference"][part]:
            row[antenna] = 0
    better = folder / f"{case}.better.json"
    better.write_text(json.dumps(scenario))
    return refuses(better, proof, ("step", "region"))


def refuses_without_extension(case: str, proof: Path, folder: Path) -> str:
    """Without its budget or its sites' power the network is cheaper, so the claim is false."""
    scenario = json.loads(scenario_of(case).read_text())
    del scenario["antennas"][WIDER_CASES[case]]
    freed = folder / f"{case}.freed.json"
    freed.write_text(json.dumps(scenario))
    return refuses(freed, proof, ("step", "region"))


def refuses_scaled_cap(case: str, factor: float, reasons: tuple[str, ...], folder: Path) -> str:
    """A looser cap makes the claim false, and the policy breaks a much tighter one."""
    scenario = json.loads(scenario_of(case).read_text())
    part, key = CAPPED_CASES[case]
    scenario[part][key] *= factor
    scaled = folder / f"{case}.times-{factor}.json"
    scaled.write_text(json.dumps(scenario))
    return refuses(scaled, folder / f"{case}.proof", reasons)


def passes(name: str, check: Check) -> bool:
    try:
        summary = check()
    except (CheckFailed, OSError) as error:
        print(f"FAILED  {name}: {error}", flush=True)
        return False
    print(f"ok      {name}: {summary}", flush=True)
    return True


def all_pass(checks: dict[str, Check]) -> bool:
    with ThreadPoolExecutor(max_workers=2) as pool:
        return all(list(pool.map(passes, checks.keys(), checks.values())))


def honest_checks(fddas: list[str], folder: Path) -> dict[str, Check]:
    cases = sorted(path.stem for path in SMALL.glob("*.json") if path.stem != "expected")
    cases += [*WIDER_CASES, *CAPPED_CASES, *FURTHER_CASES]
    checks: dict[str, Check] = {case: partial(solves_and_accepts, fddas, case, folder) for case in cases}
    checks["stored proof"] = partial(accepts, STORED_CASE, STORED_PROOF)
    checks["stored proof with caps"] = partial(
        accepts, STORED_CAPPED_CASE, STORED / "proof-2.proof", STORED / "proof-2.json")
    checks |= {f"goal {case}": partial(maximises_and_agrees, fddas, case, folder) for case in GOAL_CASES}
    for name, scenario in (("3", WIDER / "mmse-everything.json"), ("3-selection", WIDER / "leak-errors.json"),
                           ("3-rate", WIDER / "zf.json"), ("3-users", GOALS / "users-zf.json")):
        checks[f"stored proof {name}"] = partial(agrees, fddas, scenario, STORED / f"proof-{name}.proof", folder)
    return checks


def forgery_checks(folder: Path) -> dict[str, Check]:
    checks: dict[str, Check] = {}
    for case, proof in ((FORGED_CASE, folder / f"{FORGED_CASE}.proof"), (STORED_CASE, STORED_PROOF)):
        checks[f"{case}, raised claim"] = partial(refuses_raised_claim, case, proof, folder)
        checks[f"{case}, truncated"] = partial(refuses_truncation, case, proof, folder)
        checks[f"{case}, better antenna"] = partial(refuses_better_antenna, case, proof, folder)
    for case, key in WIDER_CASES.items():
        checks[f"{case}, raised claim"] = partial(refuses_raised_claim, case, folder / f"{case}.proof", folder)
        checks[f"{case}, no {key}"] = partial(refuses_without_extension, case, folder / f"{case}.proof", folder)
    for case in FURTHER_CASES:
        checks[f"{case}, raised claim"] = partial(refuses_raised_claim, case, folder / f"{case}.proof", folder)
    for case in CAPPED_CASES:
        checks[f"{case}, raised claim"] = partial(refuses_raised_claim, case, folder / f"{case}.proof", folder)
        checks[f"{case}, looser"] = partial(refuses_scaled_cap, case, 1.2, ("step", "region"), folder)
        checks[f"{case}, tighter"] = partial(refuses_scaled_cap, case, 0.5, ("the policy breaks the cap",), folder)
    checks["stored proof, a cap fewer"] = partial(
        refuses, scenario_of(STORED_CAPPED_CASE), STORED / "proof-2.proof", ("the number of caps",))
    return checks


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("fddas", type=shlex.split, help="the command that runs fddas")
    fddas = parser.parse_args().fddas
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        accepted = all_pass(honest_checks(fddas, folder))
        refused = all_pass(forgery_checks(folder))
    return 0 if accepted and refused else 1


if __name__ == "__main__":
    sys.exit(main())
