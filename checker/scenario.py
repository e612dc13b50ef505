"""Reads a scenario in the strict JSON form of schemas/.

Targets, roots of noises and values in dBm are irrational, so the scenario is enclosed by two rational networks.
The easier one has lower targets, noises and costs, and higher caps: a policy that is feasible in the scenario is
feasible there and costs no more, so a lower bound there holds for the scenario. The harder one is rounded the other
way: a policy that is feasible there is feasible in the scenario and costs no more.
"""
import json
import math
from dataclasses import dataclass
from fractions import Fraction

from exact import ZERO, Cap, Complex, Rounding, Vector, from_decibels, root
from network import MMSE, MRC, ZF, DownlinkUser, Network, SharedCap, Site, UplinkUser

FORMATS = ("fddas-scenario/1", "fddas-scenario/2", "fddas-scenario/3")
MAX_ANTENNAS = 1024
MAX_TARGET_DB = 150
MAX_POWER_DBM = 3000  # about the range of a double


class BadScenario(Exception):
    """The scenario cannot be read."""


@dataclass(frozen=True)
class Scenario:
    easier: Network
    harder: Network


@dataclass(frozen=True)
class Node:
    """A JSON value, with its path for messages."""
    value: object
    path: str

    def error(self, problem: str) -> BadScenario:
        return BadScenario(f"{self.path}: {problem}")

    def members(self) -> dict[str, object]:
        if not isinstance(self.value, dict):
            raise self.error("must be an object")
        return self.value

    def allow(self, keys: str) -> None:
        for key in self.members():
            if key not in keys.split():
                raise self.error(f"has the unknown key {key!r}")

    def __getitem__(self, key: str) -> "Node":
        if key not in self.members():
            raise self.error(f"lacks the key {key!r}")
        return Node(self.members()[key], f"{self.path}.{key}")

    def entries(self, length: int | None = None) -> list["Node"]:
        if not isinstance(self.value, list):
            raise self.error("must be a list")
        if length is not None and len(self.value) != length:
            raise self.error(f"must have {length} entries")
        return [Node(entry, f"{self.path}[{index}]") for index, entry in enumerate(self.value)]

    def number(self, least: float = -math.inf, most: float = math.inf) -> Fraction:
        if not isinstance(self.value, float) or not math.isfinite(self.value):
            raise self.error("must be a finite number")
        if not least <= self.value <= most:
            raise self.error(f"must be from {least} to {most}")
        return Fraction(self.value)


def read_scenario(content: bytes) -> Scenario:
    try:
        document = json.loads(content, parse_int=float, object_pairs_hook=without_repeats)
    except (ValueError, RecursionError) as error:
        raise BadScenario(f"not strict JSON: {error}") from error
    top = Node(document, "$")
    return Scenario(easier=read_network(top, Rounding.DOWN), harder=read_network(top, Rounding.UP))


def without_repeats(pairs: list[tuple[str, object]]) -> dict[str, object]:
    members = dict(pairs)
    if len(members) != len(pairs):
        raise BadScenario("a key is repeated")
    return members


def read_network(top: Node, rounding: Rounding) -> Network:
    """Targets, noises and costs are rounded as given, and caps the other way."""
    top.allow("$schema format antennas downlink uplink crossChannel selfInterference positions "
              "staticPowerW staticPowerDbm selfInterferenceErrorVariance")
    if top["format"].value not in FORMATS:
        raise top["format"].error(f"must be one of {', '.join(FORMATS)}")
    antennas = top["antennas"]
    antennas.allow("count site activePowerW activePowerDbm idlePowerW idlePowerDbm maxPowerW maxPowerDbm "
                   "noiseW noiseDbm maxActive sitePowerW sitePowerDbm siteMaxPowerW siteMaxPowerDbm")
    count = whole_number(antennas["count"], 1, MAX_ANTENNAS)
    scale = noise_scale(antennas, rounding)
    caps = power_key(antennas, "maxPower")
    each_cap = caps.entries(count) if isinstance(caps.value, list) else [caps] * count
    own_caps = [cap(node, rounding.opposite()) for node in each_cap]
    shared_caps = read_shared_caps(antennas, top["downlink"], count, rounding.opposite())
    uplink = read_uplink(top["uplink"], count, scale, rounding)
    return Network(
        static_power=watts(power_key(top, "staticPower"), rounding),
        active_power=watts(power_key(antennas, "activePower"), rounding),
        idle_power=watts(power_key(antennas, "idlePower"), rounding),
        most_active=whole_number(antennas["maxActive"], 0, 2 ** 31) if "maxActive" in antennas.members() else count,
        sites=read_sites(antennas, count, rounding),
        antenna_caps=[least_cap(antenna, own, shared_caps) for antenna, own in enumerate(own_caps)],
        shared_caps=shared_caps,
        beam_price=price(top["downlink"]["weight"], top["downlink"]["amplifierEfficiency"]),
        downlink=read_downlink(top["downlink"], top["crossChannel"], count, len(uplink), rounding),
        uplink=uplink,
        self_interference=[scaled(row, scale) for row in matrix(top["selfInterference"], count, count)],
        leak_errors=leak_errors(top, count, scale),
        stated_receiver=read_receiver(top["uplink"]))


def read_receiver(link: Node) -> str:
    receiver = link.members().get("receiver", MRC)
    if receiver not in (MRC, ZF, MMSE):
        raise link["receiver"].error(f"must be {MRC}, {ZF} or {MMSE}")
    return str(receiver)


def variances(node: Node, count: int, scale: Fraction) -> list[Fraction]:
    """One for all antennas, or one for each, over the noise."""
    each = node.entries(count) if isinstance(node.value, list) else [node] * count
    return [entry.number(least=0) * scale ** 2 for entry in each]


def user_errors(user: Node, count: int, scale: Fraction) -> list[Fraction]:
    return variances(user["errorVariance"], count, scale) if "errorVariance" in user.members() else [ZERO] * count


def leak_errors(top: Node, count: int, scale: Fraction) -> list[list[Fraction]]:
    if "selfInterferenceErrorVariance" not in top.members():
        return [[ZERO] * count] * count
    node = top["selfInterferenceErrorVariance"]
    rows = node.entries(count) if isinstance(node.value, list) else [node] * count
    return [variances(row, count, scale) for row in rows]


def read_sites(antennas: Node, count: int, rounding: Rounding) -> list[Site]:
    sites = [Site(members, watts(node, rounding)) for _, members, node in by_site(antennas, count, "sitePower")]
    return sorted((site for site in sites if site.power > 0), key=lambda site: site.antennas)


def read_shared_caps(antennas: Node, downlink: Node, count: int, rounding: Rounding) -> list[SharedCap]:
    """The finite ones."""
    stated: list[tuple[int | None, list[int], Node]] = [*by_site(antennas, count, "siteMaxPower")]
    if has_power_key(downlink, "maxPower"):
        stated.append((None, list(range(count)), power_key(downlink, "maxPower")))
    return [SharedCap(site, members, limit) for site, members, node in stated
            if (limit := cap(node, rounding)) is not None]


def least_cap(antenna: int, own: Cap, shared_caps: list[SharedCap]) -> Cap:
    caps = [row.cap for row in shared_caps if antenna in row.antennas]
    return min(caps if own is None else [own, *caps], default=None)


def by_site(antennas: Node, count: int, stem: str) -> list[tuple[int, list[int], Node]]:
    """Each site that has an antenna, by number, with its antennas and its value of a power. Empty without the key."""
    if not has_power_key(antennas, stem):
        return []
    has_sites = "site" in antennas.members()
    numbers = [whole_number(node, 0, 2 ** 31) for node in antennas["site"].entries(count)] if has_sites else [0] * count
    powers = power_key(antennas, stem)

    def value_of(site: int) -> Node:
        return powers.entries(max(numbers) + 1)[site] if isinstance(powers.value, list) else powers

    return [(site, [antenna for antenna in range(count) if numbers[antenna] == site], value_of(site))
            for site in sorted(set(numbers))]


def read_downlink(link: Node, cross: Node, antennas: int, uplink_count: int, rounding: Rounding) -> list[DownlinkUser]:
    link.allow("amplifierEfficiency weight users maxPowerW maxPowerDbm")
    nodes = link["users"].entries()
    cross_channel = matrix(cross, uplink_count, len(nodes))
    users = []
    for k, node in enumerate(nodes):
        node.allow("minSinrDb channel noiseW noiseDbm errorVariance")
        scale = noise_scale(node, rounding)
        users.append(DownlinkUser(
            channel=scaled(vector(node["channel"], antennas), scale),
            target=target(node, rounding),
            cross_gains=[row[k].scaled(scale).squared_modulus() for row in cross_channel],
            errors=user_errors(node, antennas, scale)))
    return users


def read_uplink(link: Node, antennas: int, scale: Fraction, rounding: Rounding) -> list[UplinkUser]:
    link.allow("amplifierEfficiency receiver users")
    users = []
    for node in link["users"].entries():
        node.allow("minSinrDb channel weight maxPowerW maxPowerDbm errorVariance")
        users.append(UplinkUser(
            channel=scaled(vector(node["channel"], antennas), scale),
            target=target(node, rounding),
            cap=cap(power_key(node, "maxPower"), rounding.opposite()),
            price=price(node["weight"], link["amplifierEfficiency"]),
            errors=user_errors(node, antennas, scale)))
    return users


def whole_number(node: Node, least: int, most: int) -> int:
    number = node.number(least, most)
    if number.denominator != 1:
        raise node.error("must be a whole number")
    return number.numerator


def has_power_key(parent: Node, stem: str) -> bool:
    return stem + "W" in parent.members() or stem + "Dbm" in parent.members()


def power_key(parent: Node, stem: str) -> Node:
    """The one of …W and …Dbm that is present."""
    present = [key for key in (stem + "W", stem + "Dbm") if key in parent.members()]
    if len(present) != 1:
        raise parent.error(f"must have exactly one of {stem}W and {stem}Dbm")
    return parent[present[0]]


def watts(node: Node, rounding: Rounding) -> Fraction:
    if "Dbm" in node.path:
        return from_decibels(node.number(-MAX_POWER_DBM, MAX_POWER_DBM), rounding) / 1000
    return node.number(least=0)


def cap(node: Node, rounding: Rounding) -> Cap:
    return None if node.value in ("Infinity", math.inf) else watts(node, rounding)


def target(user: Node, rounding: Rounding) -> Fraction:
    return from_decibels(user["minSinrDb"].number(-MAX_TARGET_DB, MAX_TARGET_DB), rounding)


def price(weight: Node, efficiency: Node) -> Fraction:
    if efficiency.number(0, 1) == 0:
        raise efficiency.error("must be above 0")
    return weight.number(least=0) / efficiency.number()


def noise_scale(receiver: Node, rounding: Rounding) -> Fraction:
    """1/√noise, exactly, for a noise that is rounded as given."""
    node = power_key(receiver, "noise")
    noise = watts(node, rounding)
    if noise == 0:
        raise node.error("must be above 0")
    return root(1 / noise, rounding.opposite())


def scaled(entries: Vector, scale: Fraction) -> Vector:
    return [entry.scaled(scale) for entry in entries]


def paired(real: Node, imag: Node, length: int) -> Vector:
    parts = zip(real.entries(length), imag.entries(length))
    return [Complex.of(first.number(), second.number()) for first, second in parts]


def vector(node: Node, length: int) -> Vector:
    node.allow("re im")
    return paired(node["re"], node["im"], length)


def matrix(node: Node, rows: int, columns: int) -> list[Vector]:
    node.allow("re im")
    parts = zip(node["re"].entries(rows), node["im"].entries(rows))
    return [paired(real, imag, columns) for real, imag in parts]
