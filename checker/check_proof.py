#!/usr/bin/env python3
"""Check a proof of FdDas against a scenario in exact fractions, by the rules of docs/proofs.md.

Prints JSON. Exits 0 if the proof holds, 1 if it does not, and 2 if a file cannot be opened or the scenario is bad.
"""
import argparse
import json
import math
import sys
from pathlib import Path

from exact import float_above
from hints import Proof, ProofFails, Tree
from network import FREE, not_off
from other_goals import check_maximum, value_of
from policy import check_targets, outcome_of
from proof_file import read_proof
from scenario import BadScenario, Scenario, read_scenario
from steps import check_tree

HOLDS, FAILS, BAD_INPUT = 0, 1, 2
GOALS = {"M": "sinr", "U": "users", "R": "rate", "W": "efficiency"}

Report = dict[str, object]


def number(value: float) -> float | str:
    """JSON has no infinities."""
    return value if math.isfinite(value) else json.dumps(value)


def least_power(scenario: Scenario, proof: Proof, tree: Tree) -> Report:
    """The bound of one selection stands under "selection", so that nobody takes it for that of all."""
    region = proof.question.region
    upper: Report = {}
    lower: Report = {"lowerBoundW": number(proof.claim)}
    if proof.policy is not None:
        outcome = outcome_of(scenario.harder, region, proof.policy)
        check_targets(scenario.harder, outcome)
        cost = upper["upperBoundW"] = float_above(outcome.cost)
        lower["gap"] = 1 - proof.claim / cost if cost > 0 else 0.0
    check_tree(scenario.easier, region, proof.claim, tree)
    if FREE in region:
        return upper | lower
    selection: Report = {"active": not_off(region)}
    return upper | {"selection": selection | lower}


def verified_bounds(scenario: Scenario, content: bytes) -> Report:
    proof = read_proof(content, scenario.easier)
    if isinstance(proof.body, Tree):
        return least_power(scenario, proof, proof.body)
    question = proof.question
    check_maximum(scenario.easier, question, proof.claim, proof.body)
    maximum: Report = {"goal": GOALS[question.goal], "upperBound": number(proof.claim)}
    if FREE not in question.region:
        maximum["active"] = not_off(question.region)
    if question.limit < math.inf:
        maximum["totalPowerW"] = question.limit
    if question.goal in "RW":
        beams = len(scenario.easier.downlink)
        maximum |= {"keepsTargets": question.keeps_targets, "downlinkWeights": question.weights[:beams],
                    "uplinkWeights": question.weights[beams:]}
    if proof.policy is not None and (value := value_of(scenario.harder, question, proof.policy)) is not None:
        maximum["value"] = -float_above(-value)
    return {"maximum": maximum}


def refuse(failure: str, exit_code: int) -> int:
    print(json.dumps({"verified": False, "failure": failure}, indent=2))
    return exit_code


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("scenario", type=Path, help="a scenario in strict JSON")
    parser.add_argument("proof", type=Path, help="a file written by the --proof of fddas solve or maximise")
    arguments = parser.parse_args()
    try:
        scenario = read_scenario(arguments.scenario.read_bytes())
        bounds = verified_bounds(scenario, arguments.proof.read_bytes())
    except OSError as error:
        return refuse(f"a file cannot be opened: {error}", BAD_INPUT)
    except BadScenario as error:
        return refuse(f"the scenario is bad: {error}", BAD_INPUT)
    except ProofFails as error:
        return refuse(str(error), FAILS)
    print(json.dumps({"verified": True, **bounds}, indent=2))
    return HOLDS


if __name__ == "__main__":
    sys.exit(main())
