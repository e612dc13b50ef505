"""Finds hints in floats, as under "Finding multipliers".

Nothing here is trusted: the rules judge each proposal in exact fractions, so a fault can only make a proof fail.
"""
import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace

from exact import Cap, Complex, Vector
from goal import Goal
from hints import Help, Listing, Rows
from links import Links, channels_on
from network import ZF, Network, Region, not_off
from one_selection import Multipliers

ROUNDS = 500
EASE = 1e-10  # keeps a quantity on the right side of its limit, despite rounding
WHISPER = 1e-18
NUMERICAL_TROUBLE = (ArithmeticError, ValueError)


class Search:
    """One selection's links in floats."""

    def __init__(self, network: Network, links: Links) -> None:
        self.network = network
        self.antennas = not_off(links.selection)
        self.beams = len(network.downlink)
        self.senders = range(len(network.uplink))
        self.roots = [math.sqrt(approximate(size)) for size in links.sizes]
        self.paths = [[approximate_complex(entry) / size for entry in path]
                      for path, size in zip(links.paths, self.roots)]
        self.gains = [approximate(gain) for gain in links.gains]
        self.heard = [[approximate(gain) for gain in row] for row in links.heard]
        self.error_noise = [[approximate(noise) for noise in row] for row in links.error_noise]
        self.targets = [approximate(target) * (1 - EASE) for target in network.targets]

    def benefits(self, sinrs: list[float]) -> list[list[float]]:
        """The matrix that takes ψ to β."""
        return [[(r == j) * self.gains[j] / sinrs[self.beams + j] - self.heard[self.beams + r][j] for r in self.senders]
                for j in self.senders]

    def uplink_weights(self) -> Iterator[list[float]]:
        """ψ_j = 1 and β_r = 0 for the others: first among users 0 to j, then among all."""
        benefits = self.benefits(self.targets)
        groups = [(j, list(range(j))) for j in self.senders]
        groups += [(j, [r for r in self.senders if r != j]) for j in self.senders[:-1]]
        for j, others in groups:
            with suppress(*NUMERICAL_TROUBLE):
                system = [[benefits[r][i] for i in others] for r in others]
                weights = dict(zip(others, solve_real(system, [-benefits[r][j] for r in others]))) | {j: 1.0}
                yield [weights.get(r, 0.0) for r in self.senders]

    def at(self, point: Help, worth: float) -> tuple[Multipliers, list[float]]:
        """The best c at a point, and about the unit costs."""
        network, duals = self.network, point.duals
        prices = [worth * approximate(network.beam_price) + point.prices.antennas[antenna]
                  + sum(dual * row[place] for dual, row in zip(duals, self.error_noise))
                  for place, antenna in enumerate(self.antennas)]
        inverses = [1 / price if price > 0 and network.antenna_caps[antenna] != 0 else 0.0
                    for price, antenna in zip(prices, self.antennas)]
        found = [rejection(self.paths, inverses, duals, k) for k in range(self.beams)]
        units = [1 / gain if gain > 0 and all(prices) else 0.0 for _, gain in found]
        for j, user in enumerate(network.uplink):
            price = worth * approximate(user.price) + point.uplink_prices[j]
            price += sum(dual * row[j] for dual, row in zip(duals, self.heard))
            units.append(price / self.gains[j] if self.gains[j] > 0 else 0.0)
        return Multipliers(point, [[c / size for c, size in zip(weights, self.roots)] for weights, _ in found]), units

    def proposals(self, listing: Listing, given: Help | None, goal: Goal, circuits: float) -> Iterator[Multipliers]:
        """From the help, and then from the step's prices, with χ and without."""
        with_noise = [price * gain / target
                      for price, gain, target in zip(listing.noise_prices, self.gains, self.targets[self.beams:])]
        starts = [Help([0.0 for _ in self.targets], listing.prices, prices)
                  for prices in [with_noise] * any(with_noise) + [[0.0 for _ in self.senders]]]
        for start in starts if given is None else [given, *starts]:
            with suppress(*NUMERICAL_TROUBLE):
                yield from self.fixed_point(start, approximate(goal.level) - circuits + self.rent(start, goal))

    def rent(self, point: Help, goal: Goal) -> float:
        network, prices = self.network, point.prices
        own = [prices.antennas[antenna] - sum(price for price, row in zip(prices.shared, network.shared_caps)
                                              if antenna in row.antennas) for antenna in self.antennas]
        caps = [network.antenna_caps[antenna] for antenna in self.antennas]
        caps += [row.cap for row in network.shared_caps] + goal.power_limits
        return sum(price * approximate(cap)
                   for price, cap in zip(own + prices.shared + point.uplink_prices, caps) if price > 0)

    def fixed_point(self, point: Help, needed: float) -> Iterator[Multipliers]:
        """The first few iterates whose Σ Γ_t unit_t is what is needed, each scaled down."""
        tries, downlink = 0, point.duals[:self.beams]
        for _ in range(ROUNDS):
            prices = [approximate(user.price) + point.uplink_prices[j]
                      + sum(dual * row[j] for dual, row in zip(downlink, self.heard))
                      for j, user in enumerate(self.network.uplink)]
            point = replace(point, duals=downlink + solve_real(self.benefits(self.targets), prices))
            duals = [target * unit for target, unit in zip(self.targets, self.at(point, 1)[1])]
            if sum(duals) >= needed:
                share = max(0.0, needed) / sum(duals)
                scale = min(math.sqrt(share), 2 * share)
                yield self.at(replace(point, duals=[scale * dual for dual in point.duals]), 1)[0]
                tries += 1
            if tries > 3 or duals[:self.beams] == downlink:
                break
            downlink = duals[:self.beams]

    def least_powers(self, lows: list[float]) -> list[float]:
        """Power control from below, at a box's lower corner."""
        powers = [0.0 for _ in self.senders]
        for _ in range(ROUNDS):
            noises = [1 + sum(gain * power for gain, power in zip(row, powers)) for row in self.heard[self.beams:]]
            powers = [(1 - 10 * EASE) * low * noise / gain if gain > 0 else 0.0
                      for low, noise, gain in zip(lows[self.beams:], noises, self.gains)]
            if max(powers, default=0) > 1e30:
                break
        return powers

    def box_proposals(self, point: Help, worth: float) -> Iterator[Multipliers]:
        for share in (1, 1 - 1e-7, 1 - 1e-5, 1 - 1e-3, 0):
            with suppress(*NUMERICAL_TROUBLE):
                yield self.at(replace(point, duals=[share * dual for dual in point.duals]), worth)[0]


def ideal_hints(network: Network, selection: Region, lows: list[float]) -> tuple[Rows, list[float]]:
    """t and q, by power control from below."""
    channels = [[approximate_complex(entry) for entry in channel] for channel in channels_on(network, selection)]
    ones, users = [1.0 for _ in not_off(selection)], range(len(channels))
    if network.receiver == ZF:
        vast = [1 / (WHISPER * (sum(abs(entry) ** 2 for entry in channel) or 1)) for channel in channels]
        return [rejection(channels, ones, vast, j)[0] for j in users], [0.0 for _ in users]
    powers = [0.0 for _ in users]
    for _ in range(ROUNDS):
        found = [rejection(channels, ones, powers, j) for j in users]
        raised = [(1 - EASE) * low / gain if gain > 0 else 0.0 for low, (_, gain) in zip(lows, found)]
        if all(new <= old * (1 + EASE / 10) for new, old in zip(raised, powers)) or max(raised) > 1e12:
            break
        powers = raised
    return [rejection(channels, ones, powers, j)[0] for j in users], powers


def rejection(paths: Rows, inverses: list[float], duals: list[float], k: int) -> tuple[list[complex], float]:
    """The c with c_k = 1 that minimises Σ_l inverse_l |Σ_t c_t p_tl|² + Σ_{t≠k} |c_t|²/y_t, and that least value."""
    def gram(t: int, i: int) -> complex:
        return sum(left.conjugate() * inverse * right for left, inverse, right in zip(paths[t], inverses, paths[i]))

    others = [t for t, dual in enumerate(duals) if t != k and dual > 0]
    system = [[gram(t, i) + (t == i) / duals[t] for i in others] for t in others]
    found = dict(zip(others, solve(system, [-gram(t, k) for t in others]))) | {k: 1 + 0j}
    rest = sum(inverse * abs(sum(c * paths[t][place] for t, c in found.items())) ** 2
               for place, inverse in enumerate(inverses))
    return [found.get(t, 0j) for t in range(len(duals))], rest + sum(abs(found[t]) ** 2 / duals[t] for t in others)


def complement(matrix: list[Vector]) -> Rows:
    """A Cholesky factor of a level just above ‖A‖², less AAᴴ."""
    rows = [[approximate_complex(entry) for entry in row] for row in matrix]
    gram = [[sum(left * right.conjugate() for left, right in zip(row, other)) for other in rows] for row in rows]
    low, high = 0.0, 2 * sum(row[m].real for m, row in enumerate(gram))
    for _ in range(20):
        middle = (low + high) / 2
        low, high = (middle, high) if cholesky(gram, middle) is None else (low, middle)
    return cholesky(gram, high) or [[] for _ in rows]


def cholesky(gram: Rows, level: float) -> Rows | None:
    factor = [[0j for _ in gram] for _ in gram]
    for m, row in enumerate(gram):
        for n in range(m + 1):
            rest = (m == n) * level - row[n] - sum(factor[m][i] * factor[n][i].conjugate() for i in range(n))
            if m == n and not rest.real > 0:
                return None
            factor[m][n] = math.sqrt(rest.real) if m == n else rest / factor[n][n]
    return factor


def approximate(value: Cap) -> float:
    return math.inf if value is None else quotient(value.numerator, value.denominator)


def approximate_complex(value: Complex) -> complex:
    return complex(quotient(value.re, value.denominator), quotient(value.im, value.denominator))


def quotient(numerator: int, denominator: int) -> float:
    try:
        return numerator / denominator
    except OverflowError:
        return math.inf if numerator > 0 else -math.inf


def solve(system: Sequence[Sequence[complex]], right_side: Sequence[complex]) -> list[complex]:
    """By Gauss–Jordan. Definite matrices and M-matrices need no pivoting."""
    rows = [[*row, side] for row, side in zip(system, right_side)]
    for pivot in range(len(rows)):
        unit_row = [entry / rows[pivot][pivot] for entry in rows[pivot]]
        rows = [[entry - row[pivot] * unit for entry, unit in zip(row, unit_row)] for row in rows]
        rows[pivot] = unit_row
    return [row[-1] for row in rows]


def solve_real(system: list[list[float]], right_side: list[float]) -> list[float]:
    return [entry.real for entry in solve(system, right_side)]
