"""Finds multipliers for one selection, in floats, as under "Finding multipliers".

Nothing here is trusted: the rules judge each proposal in exact fractions, so a fault can only make a proof fail.
"""
import math
from collections.abc import Iterator, Sequence
from contextlib import suppress

from exact import Cap, Complex
from goal import Goal
from network import Network
from one_selection import Links, Multipliers
from proof_file import Help
from rationing import Row, ration, surcharge

DUAL_ROUNDS = 60
PRICE_ROUNDS = 200
MARGIN = 1e-9  # keeps a quantity on the right side of its limit, despite rounding
NUMERICAL_TROUBLE = (ArithmeticError, ValueError)

Matrix = list[list[complex]]


class Search:
    """One selection in floats. Lists over antennas hold only those that are on."""

    def __init__(self, network: Network, links: Links, goal: Goal) -> None:
        self.antennas = links.antennas
        self.beam_count = len(network.downlink)
        self.users = range(len(links.targets))
        self.uplink_users = range(len(network.uplink))
        self.goal = min(approximate(goal.claim), approximate(goal.ceiling))
        self.circuits = approximate(links.circuits)
        self.beam_price = approximate(network.beam_price)
        self.user_prices = [approximate(user.price) for user in network.uplink]
        self.antenna_caps = [approximate(network.antenna_caps[antenna]) for antenna in links.antennas]
        self.rows = [Row([place for place, antenna in enumerate(links.antennas) if antenna in row.antennas],
                         approximate(row.cap), is_total=row.site is None) for row in network.shared_caps]
        self.power_limits = [approximate(limit) for limit in goal.power_limits]
        self.targets = [approximate(target) for target in links.targets]
        self.gains = [[approximate(gain) for gain in row] for row in links.gains]
        self.paths = [[approximate_complex(entry) for entry in path] for path in links.paths]

    def uplink_weights(self) -> Iterator[list[float]]:
        """ψ_j = 1 and β_r = 0 for the others: first among users 0 to j, then among all."""
        benefits = self.benefit_matrix()
        for r in self.uplink_users:
            benefits[r][r] *= 1 + MARGIN  # leaves β_r below zero, as an infinite P̄_r needs
        groups = [(j, list(range(j))) for j in self.uplink_users]
        groups += [(j, [r for r in self.uplink_users if r != j]) for j in self.uplink_users[:-1]]
        for j, others in groups:
            with suppress(*NUMERICAL_TROUBLE):
                system = [[benefits[r][i] for i in others] for r in others]
                weights = dict(zip(others, solve_real(system, [-benefits[r][j] for r in others])))
                weights[j] = 1.0
                yield [weights.get(r, 0.0) for r in self.uplink_users]

    def proposals(self, helps: list[Help], first_prices: list[list[float]]) -> Iterator[Multipliers]:
        """Those of the helps, then those of each ρ with λ = 0, of the uplink alone, and lastly of better prices."""
        for hint in helps:
            with suppress(*NUMERICAL_TROUBLE):
                yield self.multipliers(hint.duals, self.on_antennas(hint.antenna_prices), hint.uplink_prices)
        starts = []
        for prices in first_prices:
            with suppress(*NUMERICAL_TROUBLE):
                starts.append(self.at_prices(self.on_antennas(prices), [0.0 for _ in self.uplink_users]))
                yield starts[-1]
        with suppress(*NUMERICAL_TROUBLE):
            yield self.uplink_alone()
        for proposal in starts:
            with suppress(*NUMERICAL_TROUBLE):
                for _ in range(PRICE_ROUNDS):
                    antenna_prices, uplink_prices = self.best_prices(proposal.weights)
                    if are_close(antenna_prices + uplink_prices, proposal.antenna_prices + proposal.uplink_prices):
                        break
                    proposal = self.at_prices(antenna_prices, uplink_prices)
                    yield proposal

    def on_antennas(self, prices: list[float]) -> list[float]:
        return [prices[antenna] for antenna in self.antennas]

    def shared_prices(self, antenna_prices: list[float]) -> list[float]:
        """The σ with the least charge beside this ρ."""
        def load(place: int, level: float) -> float:
            return self.antenna_caps[place] if antenna_prices[place] > level else 0.0

        return ration(self.rows, load, highest=max(antenna_prices, default=0.0))

    def rent(self, antenna_prices: list[float], uplink_prices: list[float]) -> float:
        """charge(s) + Σ λ_j P̄_j."""
        shared = self.shared_prices(antenna_prices)
        own = [price - surcharge(self.rows, shared, place) for place, price in enumerate(antenna_prices)]
        caps = self.antenna_caps + [row.cap for row in self.rows] + self.power_limits
        return sum(price * cap for price, cap in zip(own + shared + uplink_prices, caps) if price > 0)

    def at_prices(self, antenna_prices: list[float], uplink_prices: list[float]) -> Multipliers:
        """Steps 1 to 3: y rises until it settles, or its value reaches the goal."""
        gram = self.gram_matrix(antenna_prices)
        rent = self.rent(antenna_prices, uplink_prices)
        downlink = [self.targets[k] / gram[k][k].real for k in range(self.beam_count)]  # α
        for _ in range(DUAL_ROUNDS):
            duals = downlink + self.uplink_duals(downlink, uplink_prices)
            if self.circuits + sum(duals) - rent >= self.goal * (1 + MARGIN):
                break
            errors = [column[k].real for k, column in enumerate(self.beam_columns(gram, duals))]  # T_kk
            downlink = [self.targets[k] * downlink[k] * error / (1 - error) for k, error in enumerate(errors)]
            if are_close(downlink, duals[:self.beam_count]):
                break
        return self.multipliers(duals, antenna_prices, uplink_prices)

    def uplink_alone(self) -> Multipliers:
        """α = 0 makes every x_k zero, as it must be where beams cost nothing and have no cap."""
        downlink = [0.0] * self.beam_count
        uplink_prices = [0.0 for _ in self.uplink_users]
        duals = downlink + self.uplink_duals(downlink, uplink_prices)
        weights = self.multipliers(duals, [1.0 for _ in self.antennas], uplink_prices).weights  # any ρ gives this Z
        return Multipliers(weights, [0.0 for _ in self.antennas], [0.0 for _ in self.rows], uplink_prices)

    def uplink_duals(self, downlink: list[float], uplink_prices: list[float]) -> list[float]:
        """The ψ with β_j(ψ) = c_j + λ_j + Σ_k g_jk α_k."""
        harms = [sum(dual * gains[j] for dual, gains in zip(downlink, self.gains)) for j in self.uplink_users]
        prices = [self.user_prices[j] + uplink_prices[j] + harms[j] for j in self.uplink_users]
        return solve_real(self.benefit_matrix(), prices)

    def multipliers(self, duals: list[float], antenna_prices: list[float], uplink_prices: list[float]) -> Multipliers:
        """Step 4: ν = y and Z_ti = √y_t T^i_ti √q_i."""
        columns = self.beam_columns(self.gram_matrix(antenna_prices), duals)
        columns += [self.uplink_column(j, duals, uplink_prices[j]) for j in self.uplink_users]
        system = [[abs(columns[i][t]) ** 2 * (self.targets[t] if i == t else -1) for i in self.users]
                  for t in self.users]
        sizes = [math.sqrt(max(0.0, square)) for square in solve_real(system, duals)]  # √q
        for i in self.users[self.beam_count:]:
            sizes[i] *= 1 + MARGIN
        weights = [[math.sqrt(duals[t]) * columns[i][t] * sizes[i] for i in self.users] for t in self.users]
        for t in self.users:
            weights[t][t] = duals[t]
        return Multipliers(weights, antenna_prices, self.shared_prices(antenna_prices), uplink_prices)

    def best_prices(self, weights: Matrix) -> tuple[list[float], list[float]]:
        """The ρ and λ that give the greatest bound with this Z.

        The step's own prices may not suffice, as when beams cost nothing and only the caps close a selection.
        """
        completed = [list(row) for row in weights]
        for t in self.users:
            completed[t][t] = norm(weights[t]) / math.sqrt(self.targets[t])
        demands = [norm([sum(completed[t][k] * self.paths[t][place] for t in self.users)
                         for k in range(self.beam_count)]) for place in range(len(self.antennas))]
        antenna_prices = self.best_antenna_prices(demands)
        uplink_prices = []
        for j, limit in enumerate(self.power_limits):
            demand = sum(completed[t][self.beam_count + j].real * math.sqrt(self.gains[t][j]) for t in self.users)
            uplink_prices.append(best_price(demand, limit, self.user_prices[j]))
        return antenna_prices, uplink_prices

    def best_antenna_prices(self, demands: list[float]) -> list[float]:
        """At the price d, an antenna would radiate (demand/d)². Each ρ_l is the least at which every cap holds."""
        own = [best_price(demand, cap, self.beam_price) for demand, cap in zip(demands, self.antenna_caps)]

        def load(place: int, level: float) -> float:
            if demands[place] == 0 or self.antenna_caps[place] == 0:
                return 0.0
            return (demands[place] / (self.beam_price + max(own[place], level))) ** 2

        highest = max((norm(demands) / math.sqrt(row.cap) for row in self.rows if row.cap > 0), default=0.0)
        shared = ration(self.rows, load, highest)
        return [max(price, surcharge(self.rows, shared, place)) for place, price in enumerate(own)]

    def benefit_matrix(self) -> list[list[float]]:
        """The matrix that takes ψ to β."""
        gains = self.gains[self.beam_count:]
        targets = self.targets[self.beam_count:]
        return [[gains[j][j] / targets[j] if r == j else -gains[r][j] for r in self.uplink_users]
                for j in self.uplink_users]

    def gram_matrix(self, antenna_prices: list[float]) -> Matrix:
        """B_ti = p_tᴴ S D⁻¹ p_i."""
        if self.beam_count == 0:
            return []
        inverses = [1 / (self.beam_price + price) if cap > 0 else 0.0
                    for price, cap in zip(antenna_prices, self.antenna_caps)]
        return [[sum(first.conjugate() * inverse * second for first, inverse, second in zip(left, inverses, right))
                 for right in self.paths] for left in self.paths]

    def beam_columns(self, gram: Matrix, duals: list[float]) -> Matrix:
        """The first K columns of T = (1 + Y½ B Y½)⁻¹."""
        roots = [math.sqrt(dual) for dual in duals]
        system = [[(t == i) + roots[t] * entry * roots[i] for i, entry in enumerate(row)] for t, row in enumerate(gram)]
        return solve(system, [[complex(t == k) for t in self.users] for k in range(self.beam_count)])

    def uplink_column(self, j: int, duals: list[float], cap_price: float) -> list[complex]:
        """Column K + j of (1 + bbᵀ/c)⁻¹ = 1 − bbᵀ/(c + bᵀb), a form that also holds for c = c_j + λ_j = 0."""
        own = self.beam_count + j
        heard = [math.sqrt(dual * gains[j]) for dual, gains in zip(duals, self.gains)]  # b
        rest = self.user_prices[j] + cap_price + sum(heard[t] ** 2 for t in self.users if t != own)
        whole = rest + heard[own] ** 2
        if whole == 0:
            return [complex(t == own) for t in self.users]
        return [rest / whole if t == own else -heard[t] * heard[own] / whole for t in self.users]


def approximate(value: Cap) -> float:
    return math.inf if value is None else quotient(value.numerator, value.denominator)


def approximate_complex(value: Complex) -> complex:
    return complex(quotient(value.re, value.denominator), quotient(value.im, value.denominator))


def quotient(numerator: int, denominator: int) -> float:
    try:
        return numerator / denominator
    except OverflowError:
        return math.inf if numerator > 0 else -math.inf


def are_close(first: list[float], second: list[float]) -> bool:
    return all(math.isclose(left, right, rel_tol=MARGIN) for left, right in zip(first, second))


def norm(entries: Sequence[complex]) -> float:
    return math.hypot(*(abs(entry) for entry in entries))


def best_price(demand: float, cap: float, base_price: float) -> float:
    """The ρ ≥ 0 at which demand²/(base_price + ρ) + ρ cap is least."""
    return max(0.0, demand / math.sqrt(cap) - base_price) if cap > 0 else 0.0


def solve(system: Sequence[Sequence[complex]], right_sides: Sequence[Sequence[complex]]) -> Matrix:
    """A solution for each right side, by Gauss–Jordan. Definite matrices and M-matrices need no pivoting."""
    rows = [[*row, *(side[index] for side in right_sides)] for index, row in enumerate(system)]
    for pivot in range(len(rows)):
        unit_row = [entry / rows[pivot][pivot] for entry in rows[pivot]]
        rows = [[entry - row[pivot] * unit for entry, unit in zip(row, unit_row)] for row in rows]
        rows[pivot] = unit_row
    return [[row[len(rows) + index] for row in rows] for index in range(len(right_sides))]


def solve_real(system: list[list[float]], right_side: list[float]) -> list[float]:
    return [entry.real for entry in solve(system, [right_side])[0]]
