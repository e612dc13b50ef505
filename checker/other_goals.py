"""The section "The other goals"."""
import itertools
import math
from dataclasses import replace
from fractions import Fraction

from boxes import BoxCheck
from exact import NoBound, Rounding, from_decibels, logarithm, nonnegative, over, weighted
from hints import Boxes, Policy, ProofFails, Question, Refutation
from network import FREE, ON, ZF, Network
from policy import check_targets, outcome_of
from steps import check_tree

MAX_USERS = 16
MAX_MARGIN_DB = 300
LOWEST_TARGET = Fraction(1, 10 ** 15)


def check_maximum(network: Network, question: Question, claim: float, parts: list[Refutation | Boxes]) -> None:
    """Raises ProofFails unless the parts show that no policy within the limit has a value above the claim."""
    if math.isnan(claim) or not question.limit >= 0 or not all(0 <= one < math.inf for one in question.weights):
        raise ProofFails("the claim, the limit or a weight is out of range")
    for part in parts:
        if isinstance(part, Boxes) and question.goal in "RW":
            BoxCheck(network, question, claim, part).follow(part)
        elif isinstance(part, Refutation) and (question.goal in "RW" or part.region == question.region):
            refute(network, question, claim, part)
        else:
            raise ProofFails("a part does not belong to the goal")
    regions = {part.region for part in parts}
    if question.goal == "U":
        is_covered = are_ruled_out(network, claim, [part.users for part in parts if isinstance(part, Refutation)])
    else:
        listed = sum(FREE not in region and region.count(ON) <= network.most_active for region in regions)
        sizes = range(min(network.most_active, network.antenna_count) + 1)
        allowed = sum(math.comb(network.antenna_count, size) for size in sizes)
        is_covered = question.region in regions or (FREE in question.region and listed == allowed)
    if not is_covered:
        raise ProofFails("region or users: the parts leave some out")


def refute(network: Network, question: Question, claim: float, part: Refutation) -> None:
    if question.goal != "U" and any(is_present != question.keeps_targets for is_present in part.users):
        raise ProofFails("a part is about other users than the goal")
    posed = network.among(part.users)
    if question.goal == "M" and claim == -math.inf:
        # The least target was rounded down, so it is first raised by more than that.
        posed = posed.raised(LOWEST_TARGET / min(posed.targets, default=Fraction(1)) / (1 + Fraction(1, 2 ** 50)))
    elif question.goal == "M":
        if abs(claim) > MAX_MARGIN_DB:
            raise ProofFails("the margin is out of range")
        posed = posed.raised(from_decibels(Fraction(claim), Rounding.DOWN))
    if part.costs is not None:
        if question.limit < math.inf:
            raise ProofFails("a part changes the costs, although the total power has a limit")
        try:
            posed = posed.with_costs([nonnegative(cost) for cost in part.costs])
        except NoBound as error:
            raise ProofFails("a cost is out of range") from error
    check_tree(posed, part.region, math.nextafter(question.limit, math.inf), part.tree)


def are_ruled_out(network: Network, claim: float, refuted: list[list[bool]]) -> bool:
    """Tries every set of users."""
    beams = len(network.downlink)
    if len(network.targets) > MAX_USERS:
        raise ProofFails(f"this checker takes at most {MAX_USERS} users; the proof may still hold")

    def rules_out(known: list[bool], users: tuple[bool, ...]) -> bool:
        may_turn = network.receiver == ZF and any(known[beams:]) and (any(known[:beams]) or network.has_errors)
        holds = all(is_present or not is_known for is_present, is_known in zip(users, known))
        return holds and (not may_turn or list(users[beams:]) == known[beams:])

    return all(sum(users) <= claim or any(rules_out(known, users) for known in refuted)
               for users in itertools.product((False, True), repeat=len(network.targets)))


def value_of(network: Network, question: Question, policy: Policy) -> Fraction | None:
    """At most the policy's value; None for a margin of −∞. Raises ProofFails unless it keeps what it must."""
    if question.goal == "U":
        network = network.among([any(beam) for beam in policy.beams] + [power != 0 for power in policy.powers])
        senders = [j for j, power in enumerate(policy.powers) if power != 0]
        policy = replace(policy, beams=[beam for beam in policy.beams if any(beam)],
                         powers=[policy.powers[j] for j in senders], receivers=[policy.receivers[j] for j in senders])
    outcome = outcome_of(network, question.region, policy)
    if outcome.cost > question.limit:
        raise ProofFails("the policy breaks the limit on the total power")
    if question.goal == "M":
        least = min((sinr / target for sinr, target in zip(outcome.sinrs, network.targets)), default=Fraction(0))
        if least == 0:
            return None
        nepers = logarithm(least, Rounding.DOWN)
        return 10 * nepers / logarithm(Fraction(10), Rounding.UP if nepers > 0 else Rounding.DOWN)
    if question.keeps_targets:
        check_targets(network, outcome)
    if question.goal == "U":
        return Fraction(len(outcome.sinrs))
    nats = (max(Fraction(0), logarithm(1 + sinr, Rounding.DOWN)) for sinr in outcome.sinrs)
    rate = weighted(map(Fraction, question.weights), nats) / logarithm(Fraction(2), Rounding.UP)
    return rate if question.goal == "R" else over(rate, outcome.cost or None)
