"""The terms that "One selection" and "A cut" share."""
from fractions import Fraction

from exact import (ZERO, Complex, Rounding, Vector, dot, finite_complex, nonnegative, over, root, squared_norm, times,
                   total)
from network import Network


def completed_weights(hints: list[list[complex]], targets: list[Fraction]) -> tuple[list[Fraction], list[Vector]]:
    """ν and the columns of Z, from a matrix with ν_t as the real part of entry tt.

    Z_tt = √((ν_t² + Σ_{i≠t} |Z_ti|²)/Γ_t) is rounded up: as b_tt ≥ 0, that keeps Re Σ_i conj(Z_ti) b_ti ≥ ν_t.
    """
    duals = [nonnegative(row[t].real) for t, row in enumerate(hints)]
    rows = []
    for t, hint_row in enumerate(hints):
        others = [finite_complex(hint) for i, hint in enumerate(hint_row) if i != t]
        diagonal = root((duals[t] ** 2 + squared_norm(others)) / targets[t], Rounding.UP)
        rows.append(others[:t] + [Complex.of(diagonal)] + others[t:])
    return duals, [list(column) for column in zip(*rows)]


def shared_charge(network: Network, shared_hints: list[float]) -> Fraction:
    """Σ_g σ_g Pmax_g."""
    return total(nonnegative(hint) * row.cap for hint, row in zip(shared_hints, network.shared_caps, strict=True))


def antenna_charge(network: Network, antenna: int, hint: float, shared_hints: list[float],
                   beam_columns: list[Vector], paths: Vector) -> Fraction:
    """Σ_k |x_kl|²/d_l + P̄_l max(0, ρ_l − Σ_{g∋l} σ_g). The hint is ρ_l, and `paths` holds entry l of each p_t."""
    cap = network.antenna_caps[antenna]
    if cap == 0:
        return ZERO
    price = nonnegative(hint)
    demand = squared_norm([dot(column, paths) for column in beam_columns])  # x_kl = Σ_t Z_tk p_tl
    shared = total(nonnegative(paid) for paid, row in zip(shared_hints, network.shared_caps) if antenna in row.antennas)
    return over(demand, network.beam_price + price) + times(max(ZERO, price - shared), cap)
