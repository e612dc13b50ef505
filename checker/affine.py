"""Affine functions of s, and the terms that a cut and a cell share."""
from dataclasses import dataclass
from fractions import Fraction

from exact import (ONE, ZERO, Complex, Rounding, finite_complex, mix, nonnegative, over, root, squared_norm, squares,
                   times, total)
from goal import fewest_antennas
from hints import Prices, Rows
from network import FREE, OFF, ON, Network, Region


@dataclass(frozen=True)
class Affine:
    """constant + Σ_l slopes[l] s_l."""
    constant: Fraction
    slopes: list[Fraction]

    def __add__(self, other: "Affine") -> "Affine":
        slopes = [first + second for first, second in zip(self.slopes, other.slopes, strict=True)]
        return Affine(self.constant + other.constant, slopes)

    def __sub__(self, other: "Affine") -> "Affine":
        return self + other * -ONE

    def __mul__(self, factor: Fraction) -> "Affine":
        return Affine(self.constant * factor, [slope * factor for slope in self.slopes])

    def plus(self, constant: Fraction) -> "Affine":
        return Affine(self.constant + constant, self.slopes)

    def least(self, region: Region) -> Fraction:
        taken = (slope for slope, state in zip(self.slopes, region) if state == ON or (state == FREE and slope < 0))
        return self.constant + total(taken)


def strength(network: Network, j: int) -> Affine:
    """A_j = Σ_l s_l |u_jl|²."""
    return Affine(ZERO, network.uplink[j].strengths)


def overlap(network: Network, j: int, r: int, tangent: Complex) -> Affine:
    """2 Re(conj(t) C_jr), where C_jr = Σ_l s_l conj(u_jl) u_rl."""
    entries = zip(network.uplink[j].channel, network.uplink[r].channel)
    return Affine(ZERO, [2 * (tangent.conjugate() * own.conjugate() * other).real for own, other in entries])


def count_row(network: Network, hint: float) -> Affine:
    """The term in μ."""
    missing = Affine(Fraction(fewest_antennas(network)), [-ONE] * network.antenna_count)
    extra = Affine(Fraction(-network.most_active), [ONE] * network.antenna_count)
    return (extra if hint < 0 else missing) * nonnegative(abs(hint))


def savings(network: Network, region: Region, cone: Rows, prices: list[Fraction]) -> tuple[list[Fraction], Affine]:
    """ν, and Σ_l s_l Σ_k |x_kl|²/d_l.

    Z_kk = √((ν_k² + Σ_{i≠k} |Z_ki|²)/Γ_k) is rounded up: as h_kᴴw_k ≥ 0, that keeps Re Σ x_kᴴw_k ≥ Σ ν_k √n_k.
    """
    duals = [nonnegative(row[k].real) for k, row in enumerate(cone)]
    rows = []
    for k, user in enumerate(network.downlink):
        others = [finite_complex(hint) for i, hint in enumerate(cone[k]) if i != k]
        diagonal = root((duals[k] ** 2 + squared_norm(others)) / user.target, Rounding.UP)
        rows.append(others[:k] + [Complex.of(diagonal)] + others[k:])
    channels = [user.channel for user in network.downlink]
    energies = squares([mix(channels, column, network.antenna_count) for column in zip(*rows)], network.antenna_count)
    return duals, Affine(ZERO, [ZERO if state == OFF or cap == 0 else over(energy, price)
                                for energy, price, state, cap in zip(energies, prices, region, network.antenna_caps)])


def charge(network: Network, region: Region, prices: Prices) -> Affine:
    """The rule "The charge for the caps"."""
    shared = [nonnegative(hint) for hint in prices.shared]
    slopes = []
    for antenna, cap in enumerate(network.antenna_caps):
        paid = total(price for price, row in zip(shared, network.shared_caps) if antenna in row.antennas)
        own = ZERO if region[antenna] == OFF else nonnegative(prices.antennas[antenna]) - paid
        slopes.append(times(max(ZERO, own), cap))
    return Affine(total(price * row.cap for price, row in zip(shared, network.shared_caps, strict=True)), slopes)
