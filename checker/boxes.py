"""The rule "Boxes"."""
import math
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction

from exact import ZERO, Cap, NoBound, Rounding, finite, logarithm, nonnegative, shortened, times, total
from hints import BoxBound, Boxes, ProofFails, Question
from links import Links, ideal_links, own_links
from network import FREE, OFF, ON, Network, with_state
from one_selection import Multipliers, rent, unit_costs
from search import NUMERICAL_TROUBLE, Search, approximate, ideal_hints


@dataclass(frozen=True)
class Box:
    lows: list[Fraction]
    highs: list[Cap]

    def within(self, user: int, low: Fraction, high: Cap) -> "Box | None":
        """None if it is empty."""
        lows, highs = list(self.lows), list(self.highs)
        lows[user] = max(lows[user], low)
        top = highs[user] = min((end for end in (highs[user], high) if end is not None), default=None)
        return None if top is not None and lows[user] > top else Box(lows, highs)


def greatest(weight: Fraction, cost: Fraction, low: Fraction, high: Cap) -> Fraction:
    """At least the greatest weight · ln(1 + x) − cost · x from low to high."""
    ends = [end for end in (high, weight / cost - 1 if cost else None if weight else low) if end is not None]
    if not ends:
        raise NoBound
    best = max(low, min(ends))
    return weight * logarithm(1 + best, Rounding.UP) - cost * best


class BoxCheck:
    def __init__(self, network: Network, question: Question, claim: float, part: Boxes) -> None:
        if not 0 <= claim < math.inf:
            raise ProofFails(f"boxes cannot show the claim {claim}")
        self.network = network
        self.question = question
        self.claim = Fraction(claim)
        self.limit = None if question.limit == math.inf else Fraction(question.limit)
        self.weights = [Fraction(weight) / logarithm(Fraction(2), Rounding.DOWN) for weight in question.weights]
        self.selection = part.region.replace(FREE, ON)
        self.links = None if FREE in part.region else own_links(network, part.region)
        self.circuits = network.circuits(self.selection)
        if FREE in part.region:
            count = network.antenna_count
            self.circuits = min(network.circuits(with_state(OFF * count, antenna, ON)) for antenna in range(count))
            self.circuits += min(ZERO, network.active_power - network.idle_power) * (count - 1)

    def follow(self, part: Boxes) -> None:
        lows = self.network.targets if self.question.keeps_targets else [ZERO for _ in self.weights]
        is_too_dear = self.limit is not None and self.circuits > self.limit
        stack = [None if is_too_dear else Box(lows, [None for _ in lows])]
        for number, step in enumerate(part.steps, start=1):
            if not stack:
                raise ProofFails(f"step {number}: no box is open")
            box = stack.pop()
            if isinstance(step, BoxBound):
                stack.append(box and self.bounded(box, step))
            elif step is not None and step[0] < len(lows) and 0 <= step[1] < math.inf:
                user, value = step[0], Fraction(step[1])
                stack += [box and box.within(user, value, None), box and box.within(user, ZERO, value)]
            elif step is not None or box is not None:
                raise ProofFails(f"step {number}: its box is not shown closed")
        if stack:
            raise ProofFails("a box is still open at the end")

    def bounded(self, box: Box, step: BoxBound) -> Box | None:
        """What is left of the box."""
        network, lows = self.network, [approximate(low) for low in box.lows]
        with suppress(NoBound, *NUMERICAL_TROUBLE):
            links = self.links or ideal_links(
                network, self.selection, *ideal_hints(network, self.selection, lows[len(network.downlink):]), box.lows)
            search = Search(network, links)
            powers = [nonnegative(power) for power in search.least_powers(lows)]
            powers = powers if links.are_least(powers, box.lows) else [ZERO for _ in powers]
            worth = nonnegative(step.limit_price) + (self.claim if self.question.goal == "W" else ZERO)
            for hints in search.box_proposals(step.help, approximate(worth)):
                with suppress(NoBound):
                    return self.narrowed(box, step, links, powers, worth, hints)
        return box

    def narrowed(self, box: Box, step: BoxBound, links: Links, powers: list[Fraction], worth: Fraction,
                 hints: Multipliers) -> Box | None:
        network, point = self.network, hints.point
        noises = [links.noise(t, powers) for t in range(len(self.weights))]
        costs = [shortened(unit * noise, Rounding.DOWN)
                 for unit, noise in zip(unit_costs(network, links, worth, hints, box.lows), noises)]
        terms = list(map(greatest, self.weights, costs, box.lows, box.highs))
        excess = total(terms) + total(finite(dual) * (noise - 1) for dual, noise in zip(point.duals, noises))
        excess += rent(network, self.selection, point.prices, point.uplink_prices, [one.cap for one in network.uplink])
        excess += times(nonnegative(step.limit_price), self.limit) - worth * self.circuits
        excess -= self.claim if self.question.goal == "R" else ZERO
        left: Box | None = None if excess <= 0 else box
        for t, (low, high) in enumerate(zip(step.low, step.high)):
            def is_closed(start: Fraction, end: Cap) -> bool:
                return excess - terms[t] + greatest(self.weights[t], costs[t], start, end) <= 0

            if left and box.lows[t] < low < math.inf and is_closed(box.lows[t], Fraction(low)):
                left = left.within(t, Fraction(low), None)
            if left and 0 <= high < approximate(box.highs[t]) and is_closed(Fraction(high), box.highs[t]):
                left = left.within(t, ZERO, Fraction(high))
        return left
