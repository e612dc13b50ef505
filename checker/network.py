"""The problem's data in exact fractions, and the regions of selections. Symbols are those of docs/proofs.md."""
from dataclasses import dataclass
from fractions import Fraction

from exact import Cap, Vector, total

Region = str  # a character for each antenna; a selection is a region with none free
OFF, ON, FREE = "0", "1", "-"


@dataclass(frozen=True)
class DownlinkUser:
    channel: Vector  # h_k
    target: Fraction  # Γ_k
    cross_gains: list[Fraction]  # g_jk for each uplink user j


@dataclass(frozen=True)
class UplinkUser:
    channel: Vector  # u_j
    target: Fraction  # γ_j
    cap: Cap  # Pmax_j
    price: Fraction  # c_j


@dataclass(frozen=True)
class Site:
    antennas: list[int]
    power: Fraction


@dataclass(frozen=True)
class SharedCap:
    site: int | None  # None for the whole downlink
    antennas: list[int]  # g
    cap: Fraction  # Pmax_g


@dataclass(frozen=True)
class Network:
    static_power: Fraction
    active_power: Fraction
    idle_power: Fraction
    most_active: int  # L
    sites: list[Site]
    antenna_caps: list[Cap]  # P̄_l, the least of the antenna's own cap and the shared caps that hold it
    shared_caps: list[SharedCap]  # the sites' by number, then the whole downlink's
    beam_price: Fraction  # c_D
    downlink: list[DownlinkUser]
    uplink: list[UplinkUser]
    self_interference: list[Vector]  # H, by rows

    @property
    def antenna_count(self) -> int:
        return len(self.antenna_caps)

    def circuits(self, selection: Region) -> Fraction:
        antennas = total(self.active_power if state == ON else self.idle_power for state in selection)
        awake = total(site.power for site in self.sites if any(selection[antenna] == ON for antenna in site.antennas))
        return self.static_power + antennas + awake


def not_off(region: Region) -> list[int]:
    return [antenna for antenna, state in enumerate(region) if state != OFF]


def with_state(region: Region, antenna: int, state: str) -> Region:
    return region[:antenna] + state + region[antenna + 1:]
