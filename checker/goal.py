"""The rules that need no multipliers: "Ceiling" and "Hopeless"."""
import math
from collections.abc import Iterable
from fractions import Fraction

from exact import ZERO, Cap, NoBound, Rounding, root, times, total
from network import OFF, ON, ZF, DownlinkUser, Network, Region, not_off


class Goal:
    """What a bound must reach to close what it bounds."""

    def __init__(self, network: Network, claim: float) -> None:
        self.claim = None if claim == math.inf else Fraction(claim)
        self.power_limits = [power_limit(network, j) for j in range(len(network.uplink))]  # P̄_j
        self.ceiling = ceiling(network, self.power_limits)

    @property
    def level(self) -> Cap:
        """No feasible policy that is not yet closed costs more."""
        return min((value for value in (self.claim, self.ceiling) if value is not None), default=None)

    def is_reached_by(self, bound: Fraction) -> bool:
        meets_claim = self.claim is not None and bound >= self.claim
        above_ceiling = self.ceiling is not None and bound > self.ceiling
        return meets_claim or above_ceiling


def power_limit(network: Network, j: int) -> Cap:
    """P̄_j, rounded up."""
    if network.uplink[j].cap is not None:
        return network.uplink[j].cap
    limits = []
    for user in network.downlink:
        amplitude = greatest_amplitude(network, user, range(network.antenna_count))
        if amplitude is not None and user.cross_gains[j] > 0:
            limits.append(amplitude ** 2 / (user.target * user.cross_gains[j]))
    return min(limits, default=None)


def greatest_amplitude(network: Network, user: DownlinkUser, antennas: Iterable[int]) -> Cap:
    """Σ_l |h_kl| √P̄_l, rounded up."""
    try:
        squares = [times(user.channel[a].squared_modulus(), network.antenna_caps[a]) for a in antennas]
    except NoBound:
        return None
    return total(root(square, Rounding.UP) for square in squares)


def ceiling(network: Network, power_limits: list[Cap]) -> Cap:
    """max circuits + c_D · the most radiated + Σ c_j P̄_j."""
    all_idle = network.circuits(OFF * network.antenna_count) + total(site.power for site in network.sites)
    circuits = max(all_idle, network.circuits(ON * network.antenna_count))
    try:
        beams = times(network.beam_price, most_radiated(network, range(network.antenna_count)))
        uplink = total(times(user.price, limit) for user, limit in zip(network.uplink, power_limits))
    except NoBound:
        return None
    return circuits + beams + uplink


def most_radiated(network: Network, antennas: Iterable[int]) -> Cap:
    """The greatest load of these antennas that the caps allow. An antenna under a shared cap has a finite P̄_l."""
    stated = {antenna: network.antenna_caps[antenna] for antenna in antennas}
    caps = {antenna: cap for antenna, cap in stated.items() if cap is not None}
    if len(caps) < len(stated):
        return None
    most = total(caps.values())
    for row in network.shared_caps:
        if row.site is None:
            most = min(most, row.cap)
        else:
            most -= max(ZERO, total(caps.get(antenna, ZERO) for antenna in row.antennas) - row.cap)
    return most


def fewest_antennas(network: Network) -> int:
    """N_min."""
    if not network.downlink and not network.uplink:
        return 0
    downlink = total(user.target / (1 + user.target) for user in network.downlink)
    uplink = total(user.target / (1 + user.target) for user in network.uplink)
    return max(1 + math.floor(max(downlink, uplink)), len(network.uplink) if network.receiver == ZF else 0)


def is_hopeless(network: Network, region: Region) -> bool:
    allowed = not_off(region)
    if min(len(allowed), network.most_active) < max(region.count(ON), fewest_antennas(network)):
        return True
    for sender in network.uplink:
        strength = total(sender.channel[antenna].squared_modulus() for antenna in allowed)
        if strength == 0 or (sender.cap is not None and sender.cap * strength < sender.target):
            return True
    amplitudes = ((greatest_amplitude(network, user, allowed), user.target) for user in network.downlink)
    return any(amplitude is not None and amplitude ** 2 < target for amplitude, target in amplitudes)
