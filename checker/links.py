"""The rule "Links". Users t are numbered downlink first, so uplink user j is K + j."""
from dataclasses import dataclass
from fractions import Fraction

from exact import (NOUGHT, ONE, ZERO, Complex, NoBound, Vector, finite_rows, inner, mix, nonnegative, over,
                   squared_norm, squares, total, weighted)
from hints import Rows
from network import MRC, ZF, Network, Region, not_off


@dataclass(frozen=True)
class Links:
    """What each user hears on one selection. Vectors run over the antennas that are on."""
    selection: Region
    paths: list[Vector]  # p_t, times the root of its size
    sizes: list[Fraction]  # the squared norm of each receiver; 1 for a downlink user
    gains: list[Fraction]  # gain_j
    heard: list[list[Fraction]]  # G_tj
    error_noise: list[list[Fraction]]  # E_tl

    def noise(self, t: int, powers: list[Fraction]) -> Fraction:
        return 1 + weighted(self.heard[t], powers)

    def are_least(self, powers: list[Fraction], lows: list[Fraction]) -> bool:
        first = len(lows) - len(powers)
        return all(power == 0 or self.gains[j] * power < lows[first + j] * self.noise(first + j, powers)
                   for j, power in enumerate(powers))


def channels_on(network: Network, selection: Region) -> list[Vector]:
    return [[user.channel[antenna] for antenna in not_off(selection)] for user in network.uplink]


def with_receivers(network: Network, selection: Region, receivers: list[Vector]) -> Links:
    """The receivers may have any norm, and one that is zero hears nothing."""
    antennas, channels = not_off(selection), channels_on(network, selection)
    links = Links(selection, [[user.channel[a] for a in antennas] for user in network.downlink],
                  [ONE for _ in network.downlink], [], [user.cross_gains for user in network.downlink],
                  [[user.errors[a] for a in antennas] for user in network.downlink])
    for j, receiver in enumerate(receivers):
        size = squared_norm(receiver) or ONE
        shares = [square / size for square in squares([receiver], len(antennas))]
        heard = [inner(receiver, channel).squared_modulus() / size for channel in channels]
        links.sizes.append(size)
        links.gains.append(heard[j])
        links.paths.append([inner([network.self_interference[m][a] for m in antennas], receiver) for a in antennas])
        links.heard.append([(ZERO if r == j else heard[r]) + weighted(shares, (user.errors[m] for m in antennas))
                            for r, user in enumerate(network.uplink)])
        links.error_noise.append([weighted(shares, (network.leak_errors[m][a] for m in antennas)) for a in antennas])
    return links


def own_links(network: Network, selection: Region) -> Links | None:
    """Under MRC and ZF."""
    channels = channels_on(network, selection)
    if network.receiver == ZF:
        return with_receivers(network, selection, [
            outside(channel, channels[:j] + channels[j + 1:]) for j, channel in enumerate(channels)])
    return with_receivers(network, selection, channels) if network.receiver == MRC else None


def outside(vector: Vector, others: list[Vector]) -> Vector:
    """The part of a vector that is orthogonal to the others, exactly."""
    if not others:
        return vector
    first, size = others[0], squared_norm(others[0])

    def rejected(entries: Vector) -> Vector:
        along = inner(first, entries).scaled(over(ONE, size or None))
        return [entry - along * base for entry, base in zip(entries, first)]

    return outside(rejected(vector), [rejected(other) for other in others[1:]])


def ideal_links(network: Network, selection: Region, mix_hints: Rows, power_hints: list[float],
                lows: list[Fraction]) -> Links:
    """Raises NoBound unless the powers are least."""
    channels, count = channels_on(network, selection), len(not_off(selection))
    links = with_receivers(network, selection, [[NOUGHT] * count for _ in channels])
    powers = [nonnegative(hint) for hint in power_hints]
    for j, weights in enumerate(finite_rows(mix_hints)):
        weights[j] = Complex.of(ONE)
        links.gains[j] = squared_norm(mix(channels, weights, count))
        if network.receiver != ZF:
            links.gains[j] += total(over(weights[r].squared_modulus(), powers[r]) for r in range(len(powers)) if r != j)
    if not links.are_least(powers, lows):
        raise NoBound
    return links
