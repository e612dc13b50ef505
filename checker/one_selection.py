"""The rules "Unit costs" and "One selection"."""
from dataclasses import dataclass
from fractions import Fraction

from affine import charge
from exact import (ONE, ZERO, Cap, Complex, NoBound, Rounding, finite_rows, mix, nonnegative, over, shortened, times,
                   total, weighted)
from goal import Goal
from hints import Help, Prices, Rows
from links import Links
from network import Network, Region, not_off

UNREACHABLE = Fraction(10 ** 100)


@dataclass(frozen=True)
class Multipliers:
    point: Help  # y, ρ, σ and λ
    mixes: Rows  # c_kt, for the paths as Links scales them


def unit_costs(network: Network, links: Links, worth: Fraction, hints: Multipliers,
               lows: list[Fraction]) -> list[Fraction]:
    """Raises NoBound unless y_t ≤ low_t unit_t."""
    duals = [nonnegative(hint) for hint in hints.point.duals]
    antennas = not_off(links.selection)
    prices = [None if network.antenna_caps[antenna] == 0
              else worth * network.beam_price + nonnegative(hints.point.prices.antennas[antenna])
              + weighted(duals, (row[place] for row in links.error_noise)) for place, antenna in enumerate(antennas)]
    units = []
    for k, weights in enumerate(finite_rows(hints.mixes)):
        weights[k] = Complex.of(ONE)
        rest = mix(links.paths, weights, len(antennas))
        try:
            gain = total(over(entry.squared_modulus(), price) for entry, price in zip(rest, prices))
            gain += total(over(weight.squared_modulus() * links.sizes[t], duals[t])
                          for t, weight in enumerate(weights) if t != k)
            units.append(1 / gain if gain else UNREACHABLE)
        except NoBound:
            units.append(ZERO)
    for j, user in enumerate(network.uplink):
        price = worth * user.price + nonnegative(hints.point.uplink_prices[j])
        price += weighted(duals, (row[j] for row in links.heard))
        units.append(price / links.gains[j] if links.gains[j] and user.cap != 0 else UNREACHABLE)
    if any(dual > low * unit for dual, low, unit in zip(duals, lows, units, strict=True)):
        raise NoBound
    return units


def rent(network: Network, selection: Region, prices: Prices, hints: list[float], limits: list[Cap]) -> Fraction:
    """charge(s) + Σ λ_j limit_j."""
    charged = charge(network, selection, prices)
    return charged.constant + total(charged.slopes) + total(
        times(nonnegative(hint), limit) for hint, limit in zip(hints, limits, strict=True))


def uplink_fails(network: Network, links: Links, hints: list[float], goal: Goal) -> bool:
    """Whether Σ ψ_j > Σ max(0, β_j) P̄_j, where the hints are ψ."""
    heard = links.heard[len(network.downlink):]
    try:
        weights = [nonnegative(hint) for hint in hints]
        benefits = [weights[j] * links.gains[j] / user.target - weighted(weights, (row[j] for row in heard))
                    for j, user in enumerate(network.uplink)]
        return total(weights) > total(times(max(ZERO, one), limit) for one, limit in zip(benefits, goal.power_limits))
    except NoBound:
        return False


def bound_closes(network: Network, links: Links, hints: Multipliers, goal: Goal) -> bool:
    """circuits(s) + Σ_t Γ_t unit_t − charge(s) − Σ_j λ_j P̄_j."""
    try:
        units = [shortened(unit, Rounding.DOWN) for unit in unit_costs(network, links, ONE, hints, network.targets)]
        paid = rent(network, links.selection, hints.point.prices, hints.point.uplink_prices, goal.power_limits)
    except NoBound:
        return False
    return goal.is_reached_by(network.circuits(links.selection) + weighted(network.targets, units) - paid)
