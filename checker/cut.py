"""The rule "A cut"."""
from dataclasses import dataclass

from affine import Affine, charge, count_row, overlap, savings, strength
from error_prices import with_errors
from exact import ONE, NoBound, Rounding, finite_complex, nonnegative, over, root, total, weighted
from gains import gain_rows, mean_target
from goal import Goal
from hints import CutHints, Pair
from network import MRC, Network, Region
from ranges import Ranges, Sites


@dataclass(frozen=True)
class Bound:
    """What a cut or a cell shows of a node's policies that are not yet closed."""
    cost: Affine  # at most the cost of each
    side: Affine  # at most zero at each
    ranges: Ranges  # hold each

    def closes(self, part: Region, goal: Goal) -> bool:
        return goal.is_reached_by(self.cost.least(part)) or self.side.least(part) > 0


def build_cut(network: Network, hints: CutHints, region: Region, ranges: Ranges) -> Bound:
    """A cut that holds in the node and its parts. Raises NoBound if the hints give none."""
    powers = [nonnegative(hint.power) for hint in hints.uplink]  # P̂_j
    gains = gain_rows(network, [hint.rivals for hint in hints.uplink])
    sites = Sites(network, region, ranges)
    cost = sites.circuits() - charge(network, region, hints.prices)
    prices = [network.beam_price + nonnegative(hint) for hint in hints.prices.antennas]  # d_l
    if network.has_errors:
        prices, added = with_errors(network, region, prices, hints.noise_prices)
        cost += added
    duals, saved = savings(network, region, hints.cone, prices)

    # 2 Σ ν_k √n̂_k, as 2 Σ (ν_k/√n̂_k) n̂_k. Step 2 of the derivation divides by √n̂_k, and holds for a larger divisor.
    noises = [1 + weighted(user.cross_gains, powers) for user in network.downlink]
    noise_prices = [dual / root(noise, Rounding.UP) for dual, noise in zip(duals, noises)]
    cost = (cost - saved).plus(2 * weighted(noise_prices, noises))

    # Σ_j (c_j P̂_j + π_j P̂_j (1 − P̂_j E_j(s)/γ_j))
    for j, (user, power) in enumerate(zip(network.uplink, powers)):
        harm = total(price * victim.cross_gains[j] for price, victim in zip(noise_prices, network.downlink))
        shortfall = (gains[j] * (-power / user.target)).plus(ONE)
        cost += (shortfall * ((user.price + harm) * power)).plus(user.price * power)

    side = side_constraints(network, hints, gains) + sites.excess(hints.site_price)
    return Bound(cost + side, side, ranges)


def side_constraints(network: Network, hints: CutHints, gains: list[Affine]) -> Affine:
    """side(s), but for the sites."""
    side = count_row(network, hints.count_price)
    weights = [nonnegative(hint) for hint in hints.pair_weights]  # ω
    if any(weights) and network.receiver != MRC:
        raise NoBound
    for j, user in enumerate(network.uplink):
        needed_gain = over(user.target, user.cap)
        side -= gains[j].plus(-needed_gain) * nonnegative(hints.uplink[j].cap_price)
        side -= strength(network, j).plus(-needed_gain) * weights[j] ** 2
    for pair in hints.pairs:
        weight = 2 * weights[pair.user] * weights[pair.other]
        if weight > 0:
            side += pair_term(network, pair) * weight
    return side


def pair_term(network: Network, pair: Pair) -> Affine:
    """√(γ_j γ_r) (2 Re(conj(t′) C_jr) − |t′|² (θ A_j + A_r/θ)/2)."""
    tangent = finite_complex(pair.tangent)
    balance = nonnegative(pair.balance)
    half_square = tangent.squared_modulus() / 2
    bracket = overlap(network, pair.user, pair.other, tangent)
    bracket -= strength(network, pair.user) * (half_square * balance)
    bracket -= strength(network, pair.other) * over(half_square, balance)
    # The bracket stands in for |C_jr|²/Ā ≥ 0, so the root may be rounded down.
    return bracket * mean_target(network, pair.user, pair.other)
