"""The rule "Coverage": the steps must leave no selection that is not shown closed."""
import itertools
from collections.abc import Callable

from cut import build_cut
from exact import ZERO, NoBound
from goal import Goal, is_hopeless
from network import FREE, OFF, ON, Network, Region, with_state
from one_selection import bound_closes, build_links, uplink_fails
from proof_file import CutHints, Proof, ProofFails, Step
from search import Search

MAX_FREE_ANTENNAS = 16

Judge = Callable[[Region], bool]  # whether a part of a step's region is shown closed


def check_claim(network: Network, proof: Proof) -> None:
    """Raises ProofFails unless the steps show that no feasible policy costs less than the claim."""
    goal = Goal(network, proof.claim)
    everything = FREE * network.antenna_count
    is_closed = judge(network, goal, everything, proof.root_cut, marked=goal.is_reached_by(ZERO))
    open_regions = {everything: is_closed(everything)}  # whether each is marked; no two overlap
    for number, step in enumerate(proof.steps, start=1):
        try:
            take_step(network, goal, step, open_regions)
        except ProofFails as failure:
            raise ProofFails(f"step {number} ({step.kind} {step.region}): {failure}") from failure
    for region, marked in open_regions.items():
        if not marked:
            raise ProofFails(f"region {region} is still open at the end")


def judge(network: Network, goal: Goal, region: Region, hints: CutHints | None, marked: bool) -> Judge:
    if marked:
        return lambda part: True
    try:
        cut = None if hints is None else build_cut(network, hints, region)
    except NoBound:
        cut = None
    return lambda part: (cut is not None and cut.closes(part, goal)) or is_hopeless(network, part)


def take_step(network: Network, goal: Goal, step: Step, open_regions: dict[Region, bool]) -> None:
    if step.region not in open_regions:
        raise ProofFails("the region is not open")
    is_closed = judge(network, goal, step.region, step.cut, marked=open_regions.pop(step.region))
    if step.kind == "S":
        for half in split(step, is_closed):
            open_regions[half] = is_closed(half)
    elif not is_closed(step.region):
        if step.kind != "N":
            raise ProofFails("the region is not shown closed")
        check_each_selection(network, goal, step, is_closed)


def split(step: Step, is_closed: Judge) -> list[Region]:
    """Checks the narrowing, and gives the two regions that the step opens."""
    rest = step.region
    for antenna, state in enumerate(step.narrowed):
        if state == rest[antenna]:
            continue
        if rest[antenna] != FREE:
            raise ProofFails(f"the narrowed region changes antenna {antenna}, which is fixed")
        dropped = with_state(rest, antenna, OFF if state == ON else ON)
        if not is_closed(dropped):
            raise ProofFails(f"the dropped part {dropped} is not shown closed")
        rest = with_state(rest, antenna, state)
    if step.split >= len(rest) or rest[step.split] != FREE:
        raise ProofFails(f"the split is on {step.split}, which is not a free antenna")
    return [with_state(rest, step.split, state) for state in (OFF, ON)]


def check_each_selection(network: Network, goal: Goal, step: Step, is_closed: Judge) -> None:
    free_count = step.region.count(FREE)
    if free_count > MAX_FREE_ANTENNAS:
        raise ProofFails(f"{free_count} antennas are free, and this checker tries at most {MAX_FREE_ANTENNAS}; "
                         "the step may still hold")
    choices = [(OFF, ON) if state == FREE else (state,) for state in step.region]
    for selection in map("".join, itertools.product(*choices)):
        if not is_closed(selection) and not closes_alone(network, goal, step, selection):
            raise ProofFails(f"no multipliers were found that close selection {selection}")


def closes_alone(network: Network, goal: Goal, step: Step, selection: Region) -> bool:
    """Whether the rules for one selection close it. It must not be hopeless."""
    links = build_links(network, selection)
    search = Search(network, links, goal)
    if any(uplink_fails(network, links, weights, goal) for weights in search.uplink_weights()):
        return True
    helps = [hint for hint in step.helps if hint.selection == selection]
    first_prices = [step.antenna_prices] if step.cut is None else [step.antenna_prices, step.cut.antenna_prices]
    return any(bound_closes(network, links, proposal, goal) for proposal in search.proposals(helps, first_prices))
