"""Least-power allocation in full-duplex distributed antenna networks, by the ``fddas`` program.

    scenario = fddas.generate(seed=3)
    result = fddas.solve(scenario, method="bnb")
    print(result.status, result.total_power_w, result.active)

Keywords are the command's options and attributes are the file's keys, both in snake case. The program is the one that
the environment variable FDDAS names, or else ``fddas`` on the path.
"""

from ._errors import Error, InputError, InputWarning
from ._records import Record
from ._session import close
from ._studies import Claim, StudyResults, sweep
from ._verbs import (
    Comparison, Maximum, Result, Scenario, Verdict,
    check, compare, from_channels, from_dict, generate, load, load_result, maximise, solve, verify,
)

__all__ = [
    "Claim", "Comparison", "Error", "InputError", "InputWarning", "Maximum", "Record", "Result", "Scenario",
    "StudyResults", "Verdict",
    "check", "close", "compare", "from_channels", "from_dict", "generate", "load", "load_result", "maximise", "solve",
    "sweep", "verify",
]
