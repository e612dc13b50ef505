#!/usr/bin/env python3
"""Check that CSDP, run on the files that `fddas export` writes, finds the powers that fddas reports.

    csdp_check.py 'dotnet out/fddas.dll'

The CBF file of each selection is read here and handed to CSDP as well. Standard library only; needs `csdp` (Debian's coinor-csdp).
"""
import argparse
import json
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

CASES = Path(__file__).resolve().parent.parent / "tests" / "Cases"
AGREEMENT = 1e-6  # relative; CSDP prints eight digits
CSDP_SOLVED, CSDP_INFEASIBLE, CSDP_REDUCED_ACCURACY = 0, 1, 3
FDDAS_INFEASIBLE = 3


def selections():
    """Every small case with all antennas on and at its optimum, and two of the paper's drops."""
    small, paper = (json.loads((CASES / folder / "expected.json").read_text()) for folder in ("small", "paper"))
    for name, reference in small.items():
        yield CASES / "small" / f"{name}.json", "all"
        if reference["active"]:
            yield CASES / "small" / f"{name}.json", ",".join(map(str, reference["active"]))
    yield CASES / "paper" / "dl10-2.json", ",".join(map(str, paper["dl10-2"]["active"]))
    yield CASES / "paper" / "dl21-0.json", "all"


def cbf_as_sdpa(text):
    """A CBF minimisation over semidefinite and non-negative variables with equality constraints, as an SDPA maximisation."""
    content = "\n".join(line for line in text.splitlines() if not line.startswith("#"))
    sections = {lines[0]: [line.split() for line in lines[1:]] for lines in (part.split("\n") for part in content.strip().split("\n\n"))}
    scalars, rows = int(sections["VAR"][0][0]), int(sections["CON"][0][0])
    if (sections["OBJSENSE"], sections["VAR"][1:], sections["CON"][1:]) != ([["MIN"]], [["L+", str(scalars)]], [["L=", str(rows)]]):
        raise ValueError("the CBF file has an unexpected sense or cone")

    def items(keyword):
        (count,), *lines = sections.get(keyword, [["0"]])
        if int(count) != len(lines):
            raise ValueError(f"{keyword} announces {count} lines, but has {len(lines)}")
        return [[*map(int, line[:-1]), float(line[-1])] for line in lines]

    orders = [int(order) for order, in items("PSDVAR")]
    linear, offsets = len(orders), dict(items("BCOORD"))
    entries = [(-1, j, r, c, -value) for j, r, c, value in items("OBJFCOORD")] + [(-1, linear, j, j, -value) for j, value in items("OBJACOORD")]
    entries += items("FCOORD") + [(i, linear, j, j, value) for i, j, value in items("ACOORD")]
    head = [rows, linear + 1, " ".join(map(str, [*orders, -scalars])), " ".join(repr(-offsets.get(i, 0.0)) for i in range(rows))]
    return "".join(f"{line}\n" for line in [*head, *(f"{i + 1} {j + 1} {c + 1} {r + 1} {value!r}" for i, j, r, c, value in entries)])


def csdp_power(path):
    """The total power in watts, or None for an infeasible program."""
    run = subprocess.run(["csdp", path.name], cwd=path.parent, capture_output=True, text=True)
    if run.returncode == CSDP_INFEASIBLE:
        return None
    if run.returncode not in (CSDP_SOLVED, CSDP_REDUCED_ACCURACY):
        raise ValueError(f"csdp exited with {run.returncode}: {run.stdout[-200:]}")
    return -float(re.search(r"Primal objective value: (\S+)", run.stdout)[1])


def powers(fddas, scenario, active, folder):
    def run(command, *options, allowed=(0,)):
        done = subprocess.run([*fddas, command, str(scenario), "--active", active, *options], capture_output=True, text=True)
        if done.returncode not in allowed:
            raise ValueError(f"fddas {command} exited with {done.returncode}: {done.stderr.strip()}")
        return done.stdout

    ours = json.loads(run("solve", "--method", "fixed", "--solver", "sdp", "--json", allowed=(0, FDDAS_INFEASIBLE))).get("totalPowerW")
    sdpa, cbf, converted = folder / "problem.dat-s", folder / "problem.cbf", folder / "from-cbf.dat-s"
    run("export", "--format", "sdpa", "--out", str(sdpa))
    run("export", "--format", "cbf", "--out", str(cbf))
    converted.write_text(cbf_as_sdpa(cbf.read_text()))
    return ours, csdp_power(sdpa), csdp_power(converted)


def agree(ours, theirs):
    return ours is theirs if None in (ours, theirs) else abs(theirs - ours) <= AGREEMENT * ours


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("fddas", help="the command that starts the program")
    fddas = shlex.split(parser.parse_args().fddas)
    if not shutil.which("csdp"):
        sys.exit("csdp is not installed; on Debian it is in the package coinor-csdp")

    checked = wrong = 0
    for scenario, active in selections():
        with tempfile.TemporaryDirectory() as folder:
            try:
                ours, sdpa, cbf = powers(fddas, scenario, active, Path(folder))
                right, report = agree(ours, sdpa) and agree(ours, cbf), f"fddas {ours}, SDPA {sdpa}, CBF {cbf}"
            except ValueError as error:
                right, report = False, str(error)
        checked, wrong = checked + 1, wrong + (not right)
        print(f"{'ok   ' if right else 'WRONG'} {scenario.stem} [{active}]: {report}")
    print(f"{checked} selections, {wrong} wrong")
    return int(wrong > 0 or checked == 0)


if __name__ == "__main__":
    sys.exit(main())
