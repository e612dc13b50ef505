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
from policy import policy_cost
from proof_file import ProofFails, read_proof
from scenario import BadScenario, Scenario, read_scenario
from steps import check_claim

HOLDS, FAILS, BAD_INPUT = 0, 1, 2


def verified_bounds(scenario: Scenario, content: bytes) -> dict[str, float]:
    proof = read_proof(content, scenario.easier)
    bounds = {"lowerBoundW": proof.claim}
    if proof.policy is not None:
        cost = float_above(policy_cost(scenario.harder, proof.policy))
        bounds["upperBoundW"] = cost
        bounds["gap"] = 1 - proof.claim / cost if cost > 0 else 0.0
    check_claim(scenario.easier, proof)
    return bounds


def refuse(failure: str, exit_code: int) -> int:
    print(json.dumps({"verified": False, "failure": failure}, indent=2))
    return exit_code


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("scenario", type=Path, help="a scenario in strict JSON")
    parser.add_argument("proof", type=Path, help="a file written by fddas solve --proof")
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
    printable = {key: "Infinity" if value == math.inf else value for key, value in bounds.items()}
    print(json.dumps({"verified": True, **printable}, indent=2))
    return HOLDS


if __name__ == "__main__":
    sys.exit(main())
