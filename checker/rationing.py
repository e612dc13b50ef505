"""Finds multipliers σ for the shared caps, in floats. Nothing here is trusted."""
from collections.abc import Callable
from dataclasses import dataclass

HALVINGS = 60

Load = Callable[[int, float], float]  # what an antenna radiates at a surcharge on its watt; it never rises with that


@dataclass(frozen=True)
class Row:
    """A shared cap on one selection."""
    places: list[int]  # its antennas, counted among those that are on
    cap: float
    is_total: bool


def ration(rows: list[Row], load: Load, highest: float) -> list[float]:
    """The least σ at which every row holds. They all hold at the highest surcharge."""
    def demand(row: Row, level: float) -> float:
        """Within the total, no site takes more than its cap."""
        sites = [site for site in rows if row.is_total and not site.is_total]
        excess = sum(max(0.0, demand(site, level) - site.cap) for site in sites)
        return sum(load(place, level) for place in row.places) - excess

    def least_level(row: Row) -> float:
        if demand(row, 0.0) <= row.cap:
            return 0.0
        low, high = 0.0, highest
        for _ in range(HALVINGS):
            middle = (low + high) / 2
            low, high = (low, middle) if demand(row, middle) <= row.cap else (middle, high)
        return high

    common = sum(least_level(row) for row in rows if row.is_total)
    return [common if row.is_total else max(0.0, least_level(row) - common) for row in rows]


def surcharge(rows: list[Row], shared_prices: list[float], place: int) -> float:
    """Σ σ_g over the rows that hold an antenna."""
    return sum(price for row, price in zip(rows, shared_prices) if place in row.places)
