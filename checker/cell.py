"""The rule "A cell". It gives no bound where a range that it needs is infinite."""
from collections import defaultdict
from contextlib import suppress
from fractions import Fraction

from affine import Affine, count_row, overlap, savings, strength
from cut import Bound
from exact import ONE, ZERO, NoBound, Rounding, finite, finite_complex, nonnegative, over, root, times, total
from gains import gain_rows
from goal import Goal, most_radiated
from hints import CellHints, MatchedUser, WhitenedRows
from network import MRC, OFF, ON, Network, Region, not_off
from ranges import Quantity, Ranges, Sites

Terms = dict[Quantity, Fraction]


class Cell:
    """The cost and the rows, while they are being added up."""

    def __init__(self, network: Network, group_of: list[int], region: Region, known: Ranges) -> None:
        self.network = network
        self.group_of = group_of
        self.groups = range(max(group_of) + 1)
        self.users = range(len(network.uplink))
        self.region = region
        self.ranges = known.copy()
        self.sites = Sites(network, region, known)
        self.cost = self.sites.circuits()
        self.slopes: Terms = defaultdict(Fraction)
        self.leak_errors = [self.least(row) for row in network.leak_errors]  # ě_mg

    def bound(self, hints: CellHints, goal: Goal) -> Bound:
        if goal.level is None or isinstance(hints.uplink, WhitenedRows) == (self.network.receiver == MRC):
            raise NoBound
        nothing = self.cost * ZERO
        with suppress(NoBound):
            self.narrow(goal.level - self.cost.least(self.region))
        if self.ranges.is_empty():
            return Bound(self.cost, nothing, self.ranges)
        self.add_downlink(hints)
        if isinstance(hints.uplink, WhitenedRows):
            self.add_whitened(hints.uplink)
        else:
            for j, user in enumerate(hints.uplink):
                self.add_matched(j, user)

        ranges = self.ranges
        ends = {one: ranges.high(one) if slope < 0 else ranges.low(one) for one, slope in self.slopes.items()}
        cost = self.cost.plus(total(slope * ends[one] for one, slope in self.slopes.items()))
        room = goal.level - cost.least(self.region)
        for one, slope in self.slopes.items():
            if slope > 0:
                ranges.at_most(one, ends[one] + room / slope)
            elif slope < 0:
                ranges.at_least(one, ends[one] + room / slope)
        return Bound(cost, nothing, ranges)

    def least(self, errors: list[Fraction]) -> list[Fraction]:
        return [min((error for error, own in zip(errors, self.group_of) if own == g), default=ZERO)
                for g in self.groups]

    def downlink_noise(self, k: int) -> Terms:
        """The terms of ξ_k² − 1."""
        user = self.network.downlink[k]
        return ({("P", j, 0): gain for j, gain in enumerate(user.cross_gains)}
                | {("L", g, 0): error for g, error in enumerate(self.least(user.errors))})

    def uplink_noise(self, g: int) -> Terms:
        """The terms of 1/z_g − 1."""
        return ({("L", h, 0): self.least([row[h] for row in self.leak_errors])[g] for h in self.groups}
                | {("P", j, 0): self.least(user.errors)[g] for j, user in enumerate(self.network.uplink)})

    def exposure(self, j: int, g: int) -> Affine:
        return Affine(ZERO, [size * row[g] for size, row in zip(self.network.uplink[j].strengths, self.leak_errors)])

    def extremes(self, terms: Terms) -> tuple[Fraction, Fraction]:
        """1 plus the terms, at the lower and at the upper ends."""
        return (1 + total(factor * self.ranges.low(one) for one, factor in terms.items()),
                1 + total(factor * self.ranges.high(one) for one, factor in terms.items()))

    def narrow(self, spare: Fraction) -> None:
        network, ranges = self.network, self.ranges
        for g in self.groups:
            ranges.at_most(("L", g, 0), most_radiated(network, (a for a, own in enumerate(self.group_of) if own == g)))
            ranges.at_most(("L", g, 0), spare / network.beam_price if network.beam_price else None)
        for j, user in enumerate(network.uplink):
            ranges.at_most(("P", j, 0), user.cap)
            ranges.at_most(("P", j, 0), spare / user.price if user.price else None)
        if ranges.is_empty():
            return
        if network.receiver == MRC:
            for j in self.users:
                self.narrow_matched(j)
        else:
            self.narrow_whitened()
        for k in range(len(network.downlink) if not ranges.is_empty() else 0):
            quietest, loudest = self.extremes(self.downlink_noise(k))
            ranges.at_least(("ξ", k, 0), root(quietest, Rounding.DOWN))
            ranges.at_most(("ξ", k, 0), root(loudest, Rounding.UP))

    def narrow_matched(self, j: int) -> None:
        ranges, target = self.ranges, self.network.uplink[j].target
        low, high, power, own = ranges.low, ranges.high, ("P", j, 0), ("A", j, 0)
        exposures = [(("B", j, g), self.exposure(j, g)) for g in self.groups]
        for one, function in [(own, strength(self.network, j)), *exposures]:
            ranges.at_least(one, total(slope for slope, state in zip(function.slopes, self.region) if state == ON))
            ranges.at_most(one, total(slope for slope, state in zip(function.slopes, self.region) if state != OFF))
        for g in self.groups:
            ranges.at_least(("M", j, g), low(("B", j, g)) * low(("L", g, 0)))
            ranges.at_most(("M", j, g), high(("B", j, g)) * high(("L", g, 0)))
        noise = total(low(("M", j, g)) for g in self.groups)
        least_product = target * (1 + over(noise, high(own)))
        ranges.at_least(power, over(least_product, high(own)))
        ranges.at_least(own, over(least_product, high(power)))
        most = high(power) * high(own) ** 2 / target
        for g in self.groups:
            room = most - high(own) - noise + low(("M", j, g))
            for one, other in ((("L", g, 0), ("B", j, g)), (("B", j, g), ("L", g, 0))):
                ranges.at_most(one, room / low(other) if low(other) else None)
        ranges.at_least(("R", j, 0), over(ONE, high(power)))
        ranges.at_most(("R", j, 0), over(ONE, low(power)))
        for r in set(self.users) - {j}:
            ranges.at_most(("T", j, r), most)

    def narrow_whitened(self) -> None:
        ranges = self.ranges
        for g in self.groups:
            terms = self.uplink_noise(g)
            quietest, loudest = self.extremes(terms)
            ranges.at_least(("z", g, 0), 1 / loudest)
            ranges.at_most(("z", g, 0), 1 / quietest)
            for one, error in terms.items():
                ranges.at_most(one, (1 / ranges.low(("z", g, 0)) - 1) / error if error else None)
            if ranges.is_empty():
                return
        for j, user in enumerate(self.network.uplink):
            gain = total(user.strengths[m] * ranges.high(("z", self.group_of[m], 0)) for m in not_off(self.region))
            ranges.at_least(("P", j, 0), over(user.target, gain))

    def add(self, weight: Fraction, constant: Fraction, terms: Terms) -> None:
        self.cost = self.cost.plus(weight * constant)
        for one, factor in terms.items():
            self.slopes[one] += weight * factor

    def subtract_chord(self, weight: Fraction, one: Quantity) -> None:
        """Of 1/x."""
        low, high = self.ranges.low(one), self.ranges.high(one)
        self.add(over(weight, low * high), -low - high, {one: ONE})

    def add_downlink(self, hints: CellHints) -> None:
        """With the cost of every watt, and the rows on counts."""
        network = self.network
        prices = [nonnegative(hint) for hint in hints.group_prices]
        duals, saved = savings(network, self.region, hints.cone, [prices[g] for g in self.group_of])
        self.cost += count_row(network, hints.count_price) + self.sites.excess(hints.site_price) - saved
        load_price = nonnegative(hints.load_price)
        self.add(ONE, -times(load_price, most_radiated(network, range(network.antenna_count))),
                 {("L", g, 0): network.beam_price + load_price - prices[g] for g in self.groups})
        self.add(ONE, ZERO, {("P", j, 0): user.price for j, user in enumerate(network.uplink)})
        for k, dual in enumerate(duals):
            low, high = self.ranges.low(("ξ", k, 0)), self.ranges.high(("ξ", k, 0))
            self.add(2 * dual, ZERO, {("ξ", k, 0): ONE})
            self.add(nonnegative(hints.chords[k]), 1 + low * high, self.downlink_noise(k) | {("ξ", k, 0): -low - high})

    def add_matched(self, j: int, hints: MatchedUser) -> None:
        network, low, high = self.network, self.ranges.low, self.ranges.high
        user, power, own = network.uplink[j], ("P", j, 0), ("A", j, 0)
        others = [r for r in self.users if r != j]
        errors = [total(other.errors[m] * low(("P", r, 0)) for r, other in enumerate(network.uplink)) * size
                  for m, size in enumerate(user.strengths)]
        for hint, (at_power, at_strength) in zip(hints.corners, ((high(power), low(own)), (low(power), high(own)))):
            weight = nonnegative(hint)
            self.cost += Affine(ZERO, errors) * weight
            self.add(weight, ZERO, {own: ONE} | {("M", j, g): ONE for g in self.groups}
                     | {("T", j, r): ONE for r in others})
            self.add(-weight / user.target, -at_power * (low(own) * high(own) + at_strength ** 2),
                     {own: at_power * (low(own) + high(own)), power: at_strength ** 2})
        self.add(nonnegative(hints.chord), ZERO, {("R", j, 0): ONE})
        self.subtract_chord(nonnegative(hints.chord), power)
        self.cost += strength(network, j) * finite(hints.strength)
        self.add(finite(hints.strength), ZERO, {own: -ONE})
        for g, (at_low, at_high, equality) in enumerate(hints.groups):
            exposure, load = ("B", j, g), ("L", g, 0)
            for hint, end in ((at_low, low), (at_high, high)):
                self.add(nonnegative(hint), -end(exposure) * end(load),
                         {exposure: end(load), load: end(exposure), ("M", j, g): -ONE})
            self.cost += self.exposure(j, g) * finite(equality)
            self.add(finite(equality), ZERO, {exposure: -ONE})
        for r, (hint, ratio) in zip(others, hints.rivals, strict=True):
            tangent = finite_complex(ratio)
            self.cost += overlap(network, j, r, tangent) * nonnegative(hint)
            self.add(nonnegative(hint), ZERO, {("R", r, 0): -tangent.squared_modulus(), ("T", j, r): -ONE})

    def add_whitened(self, hints: WhitenedRows) -> None:
        for g, hint in enumerate(hints.chords):
            self.add(nonnegative(hint), ONE, self.uplink_noise(g))
            self.subtract_chord(nonnegative(hint), ("z", g, 0))
        for tangent in hints.tangents:
            weight, power = nonnegative(tangent.weight), finite(tangent.power)
            self.add(weight, 2 * power, {("P", tangent.user, 0): -ONE})
            gains = gain_rows(self.network, tangent.rivals)[tangent.user].slopes
            slopes = [ZERO for _ in gains]
            for m in not_off(self.region):
                share = weight * power ** 2 / self.network.uplink[tangent.user].target * gains[m]
                clarity = ("z", self.group_of[m], 0)
                slopes[m] = share * (self.ranges.low(clarity) if tangent.follows[m] else self.ranges.high(clarity))
                if tangent.follows[m]:
                    self.add(share, self.ranges.low(clarity), {clarity: -ONE})
            self.cost -= Affine(ZERO, slopes)
