"""The rules "Ranges" and "Sites"."""
from dataclasses import dataclass, field
from fractions import Fraction

from affine import Affine
from exact import ONE, ZERO, Cap, NoBound, Rounding, nonnegative, shortened, total
from network import FREE, MRC, OFF, ON, Network, Region

Quantity = tuple[str, int, int]  # its letter, and its indices or zeros
COUNT: Quantity = ("count", 0, 0)


def quantities(network: Network, groups: int) -> list[Quantity]:
    """In the order of their numbers."""
    def each(letter: str, first: int, second: int = 1) -> list[Quantity]:
        return [(letter, i, g) for i in range(first) for g in range(second) if letter != "T" or i != g]

    users = len(network.uplink)
    common = [COUNT, *each("site", len(network.sites)), *each("L", groups), *each("P", users),
              *each("ξ", len(network.downlink))]
    if network.receiver != MRC:
        return common + each("z", groups)
    return [*common, *each("A", users), *each("B", users, groups), *each("M", users, groups),
            *each("T", users, users), *each("R", users)]


@dataclass
class Ranges:
    """What is not listed is from 0 to ∞."""
    lows: dict[Quantity, Fraction] = field(default_factory=dict)
    highs: dict[Quantity, Fraction] = field(default_factory=dict)

    def copy(self) -> "Ranges":
        return Ranges(dict(self.lows), dict(self.highs))

    def low(self, quantity: Quantity) -> Fraction:
        return self.lows.get(quantity, ZERO)

    def high(self, quantity: Quantity) -> Fraction:
        """Raises NoBound if it is infinite."""
        if quantity not in self.highs:
            raise NoBound
        return self.highs[quantity]

    def at_least(self, quantity: Quantity, value: Fraction) -> None:
        self.lows[quantity] = max(self.low(quantity), shortened(value, Rounding.DOWN))

    def at_most(self, quantity: Quantity, value: Cap) -> None:
        if value is not None:
            rounded = shortened(value, Rounding.UP)
            self.highs[quantity] = min(self.highs.get(quantity, rounded), rounded)

    def is_empty(self) -> bool:
        return any(self.low(quantity) > high for quantity, high in self.highs.items())


class Sites:
    """The paying sites as a node leaves them."""

    def __init__(self, network: Network, region: Region, ranges: Ranges) -> None:
        self.network = network
        self.region = region
        self.awake = [i for i, site in enumerate(network.sites)
                      if ranges.low(("site", i, 0)) > 0 or any(region[antenna] == ON for antenna in site.antennas)]
        self.undecided = [i for i, site in enumerate(network.sites)
                          if i not in self.awake and any(region[antenna] == FREE for antenna in site.antennas)]
        self.fewest = max(ZERO, ranges.low(COUNT) - len(self.awake))  # F
        most_awake = ranges.highs.get(COUNT, Fraction(len(network.sites)))
        self.most = min(Fraction(len(self.undecided)), most_awake - len(self.awake))  # W

    def means(self, weights: list[Fraction]) -> Affine:
        """Σ weight · y over the undecided."""
        slopes = [ZERO] * self.network.antenna_count
        for i, weight in zip(self.undecided, weights, strict=True):
            free = [antenna for antenna in self.network.sites[i].antennas if self.region[antenna] == FREE]
            for antenna in free:
                slopes[antenna] = weight / len(free)
        return Affine(ZERO, slopes)

    def circuits(self) -> Affine:
        network = self.network
        powers = [network.sites[i].power for i in self.undecided]
        cheapest = min(powers, default=ZERO) if self.fewest > 0 else ZERO
        fixed = network.circuits(OFF * network.antenna_count) + total(network.sites[i].power for i in self.awake)
        switches = [network.active_power - network.idle_power] * network.antenna_count
        return Affine(fixed + cheapest * self.fewest, switches) + self.means([power - cheapest for power in powers])

    def excess(self, hint: float) -> Affine:
        """ζ (Σ y − W)."""
        return self.means([ONE for _ in self.undecided]).plus(-self.most) * nonnegative(hint)


def settle(network: Network, region: Region, ranges: Ranges) -> Region:
    """The settled region. The ranges may change too."""
    def without(before: Region, sleeping: list[int]) -> Region:
        off = {antenna for i in sleeping for antenna in network.sites[i].antennas}
        return "".join(OFF if state == FREE and antenna in off else state for antenna, state in enumerate(before))

    region = without(region, [i for i in range(len(network.sites)) if ranges.highs.get(("site", i, 0), ONE) < 1])
    sites = Sites(network, region, ranges)
    if sites.most == 0:
        return without(region, sites.undecided)
    if sites.fewest == len(sites.undecided):
        for i in sites.undecided:
            ranges.at_least(("site", i, 0), ONE)
    return region
