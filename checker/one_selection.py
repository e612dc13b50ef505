"""The rules for "One selection". Users t are numbered downlink first, so uplink user j is K + j."""
from dataclasses import dataclass
from fractions import Fraction

from beams import antenna_charge, completed_weights, shared_charge
from exact import ZERO, NoBound, Rounding, Vector, inner, nonnegative, over, root, squared_norm, times, total
from goal import Goal
from network import Network, Region, not_off


@dataclass(frozen=True)
class Links:
    """What each user hears on one selection."""
    circuits: Fraction
    antennas: list[int]  # those that are on
    targets: list[Fraction]  # Γ_t
    paths: list[Vector]  # p_t, on those antennas only
    gains: list[list[Fraction]]  # G_tj


@dataclass(frozen=True)
class Multipliers:
    weights: list[list[complex]]  # Z, with ν on the diagonal
    antenna_prices: list[float]  # ρ, for the antennas that are on
    shared_prices: list[float]  # σ
    uplink_prices: list[float]  # λ


def build_links(network: Network, selection: Region) -> Links:
    """The selection must not be hopeless, so that each A_j > 0."""
    antennas = not_off(selection)
    targets = [user.target for user in network.downlink] + [user.target for user in network.uplink]
    paths = [[user.channel[antenna] for antenna in antennas] for user in network.downlink]
    gains = [user.cross_gains for user in network.downlink]
    channels = [[user.channel[antenna] for antenna in antennas] for user in network.uplink]
    leaks = [[network.self_interference[receiver][sender] for receiver in antennas] for sender in antennas]
    for channel in channels:
        # C2 is multiplied by scale² ≥ 1/A_r. Its noise is then at least 1, and calling it 1 only relaxes C2.
        scale = root(1 / squared_norm(channel), Rounding.UP)
        combiner = [entry.scaled(scale) for entry in channel]
        paths.append([inner(leak, combiner) for leak in leaks])  # a_r/√A_r
        gains.append([inner(combiner, other).squared_modulus() for other in channels])  # |C_rj|²/A_r
    return Links(network.circuits(selection), antennas, targets, paths, gains)


def uplink_fails(network: Network, links: Links, hints: list[float], goal: Goal) -> bool:
    """Whether Σ ψ_j > Σ max(0, β_j) P̄_j, where the hints are ψ."""
    gains = links.gains[len(network.downlink):]
    try:
        weights = [nonnegative(hint) for hint in hints]
        supply = ZERO
        for j, user in enumerate(network.uplink):
            harm = total(weight * gains[r][j] for r, weight in enumerate(weights) if r != j)
            benefit = weights[j] * gains[j][j] / user.target - harm  # β_j
            supply += times(max(ZERO, benefit), goal.power_limits[j])
    except NoBound:
        return False
    return total(weights) > supply


def bound_closes(network: Network, links: Links, multipliers: Multipliers, goal: Goal) -> bool:
    try:
        return goal.is_reached_by(lower_bound(network, links, multipliers, goal))
    except NoBound:
        return False


def lower_bound(network: Network, links: Links, multipliers: Multipliers, goal: Goal) -> Fraction:
    """circuits + 2 Σ ν_t − Σ_kl |x_kl|²/d_l − charge(s) − Σ_j (max(0, ξ_j)²/(c_j + λ_j) + λ_j P̄_j)."""
    duals, columns = completed_weights(multipliers.weights, links.targets)
    beam_columns = columns[:len(network.downlink)]
    uplink_columns = columns[len(network.downlink):]
    bound = links.circuits + 2 * total(duals) - shared_charge(network, multipliers.shared_prices)
    for place, antenna in enumerate(links.antennas):
        paths = [path[place] for path in links.paths]
        hint = multipliers.antenna_prices[place]
        bound -= antenna_charge(network, antenna, hint, multipliers.shared_prices, beam_columns, paths)
    for j, user in enumerate(network.uplink):
        price = nonnegative(multipliers.uplink_prices[j])
        demand = total(times_root(weight.real, gains[j]) for weight, gains in zip(uplink_columns[j], links.gains))  # ξ
        bound -= over(max(ZERO, demand) ** 2, user.price + price)
        bound -= times(price, goal.power_limits[j])
    return bound


def times_root(factor: Fraction, square: Fraction) -> Fraction:
    """factor √square, rounded up."""
    return factor * root(square, Rounding.UP if factor > 0 else Rounding.DOWN)
