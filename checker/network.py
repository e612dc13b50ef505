"""The problem's data in exact fractions, and the regions of selections. Symbols are those of docs/proofs.md."""
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property

from exact import ZERO, Cap, Vector, total

Region = str  # a character for each antenna; a selection is a region with none free
OFF, ON, FREE = "0", "1", "-"
MRC, ZF, MMSE = "mrc", "zf", "mmse"


@dataclass(frozen=True)
class DownlinkUser:
    channel: Vector  # h_k
    target: Fraction  # Γ_k
    cross_gains: list[Fraction]  # g_jk for each uplink user j
    errors: list[Fraction]  # e_kl


@dataclass(frozen=True)
class UplinkUser:
    channel: Vector  # u_j
    target: Fraction  # γ_j
    cap: Cap  # Pmax_j
    price: Fraction  # c_j
    errors: list[Fraction]  # e_jm

    @cached_property
    def strengths(self) -> list[Fraction]:
        """|u_jl|²."""
        return [entry.squared_modulus() for entry in self.channel]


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
    sites: list[Site]  # the paying ones, by their first antennas
    antenna_caps: list[Cap]  # P̄_l, the least of the antenna's own cap and the shared caps that hold it
    shared_caps: list[SharedCap]  # the sites' by number, then the whole downlink's
    beam_price: Fraction  # c_D
    downlink: list[DownlinkUser]
    uplink: list[UplinkUser]
    self_interference: list[Vector]  # H, by rows
    leak_errors: list[list[Fraction]]  # e_ml
    stated_receiver: str

    @property
    def receiver(self) -> str:
        return self.stated_receiver if self.uplink else MRC

    @property
    def targets(self) -> list[Fraction]:
        return [user.target for user in self.downlink] + [user.target for user in self.uplink]

    @cached_property
    def has_errors(self) -> bool:
        rows = [user.errors for user in self.downlink] + [user.errors for user in self.uplink] + self.leak_errors
        return any(any(row) for row in rows)

    @property
    def antenna_count(self) -> int:
        return len(self.antenna_caps)

    def circuits(self, selection: Region) -> Fraction:
        antennas = total(self.active_power if state == ON else self.idle_power for state in selection)
        awake = total(site.power for site in self.sites if any(selection[antenna] == ON for antenna in site.antennas))
        return self.static_power + antennas + awake

    def among(self, present: list[bool]) -> "Network":
        """With only some users, who are numbered downlink first."""
        senders = [j for j in range(len(self.uplink)) if present[len(self.downlink) + j]]
        downlink = [replace(user, cross_gains=[user.cross_gains[j] for j in senders])
                    for user, is_present in zip(self.downlink, present) if is_present]
        return replace(self, downlink=downlink, uplink=[self.uplink[j] for j in senders])

    def raised(self, factor: Fraction) -> "Network":
        return replace(self, downlink=[replace(user, target=user.target * factor) for user in self.downlink],
                       uplink=[replace(user, target=user.target * factor) for user in self.uplink])

    def with_costs(self, costs: list[Fraction]) -> "Network":
        """With c_D and each c_j replaced, and circuits that cost nothing."""
        return replace(self, static_power=ZERO, active_power=ZERO, idle_power=ZERO, sites=[], beam_price=costs[0],
                       uplink=[replace(user, price=cost) for user, cost in zip(self.uplink, costs[1:], strict=True)])


def not_off(region: Region) -> list[int]:
    return [antenna for antenna, state in enumerate(region) if state != OFF]


def with_state(region: Region, antenna: int, state: str) -> Region:
    return region[:antenna] + state + region[antenna + 1:]
