"""The rule "Gains"."""
from fractions import Fraction

from affine import Affine, overlap, strength
from exact import NOUGHT, ONE, ZERO, Complex, Rounding, finite_complex, mix, nonnegative, root, squares, total
from hints import Rival
from network import MRC, ZF, Network


def gain_rows(network: Network, rivals: list[list[Rival]]) -> list[Affine]:
    """Each E_j(s)."""
    if network.receiver == MRC:
        return [matched_gain(network, j, own) for j, own in enumerate(rivals)]
    users, count = range(len(rivals)), network.antenna_count
    given = [{rival.user: finite_complex(rival.tangent) for rival in own} for own in rivals]
    mixes = [[Complex.of(ONE) if r == j else given[j].get(r, NOUGHT) for r in users] for j in users]
    channels = [user.channel for user in network.uplink]
    rows = [Affine(ZERO, squares([mix(channels, weights, count)], count)) for weights in mixes]
    if network.receiver == ZF:
        return rows
    system = [[ONE if r == j else -mixes[j][r].squared_modulus() / network.uplink[r].target for r in users]
              for j in users]
    for pivot in users:
        if system[pivot][pivot] <= 0:
            return [strength(network, j) for j in users]
        for j in users:
            factor = ZERO if j == pivot else system[j][pivot] / system[pivot][pivot]
            system[j] = [entry - factor * other for entry, other in zip(system[j], system[pivot])]
            rows[j] -= rows[pivot] * factor
    return [rows[j] * (1 / system[j][j]) for j in users]


def matched_gain(network: Network, j: int, rivals: list[Rival]) -> Affine:
    """E_j(s) = A_j − Σ_r m_jr κ_jr (2 Re(conj(t_jr) C_jr) − |t_jr|² A_r)."""
    shares = [nonnegative(rival.share) for rival in rivals]
    divisor = max(ONE, root(total(share ** 2 for share in shares), Rounding.UP))
    gain = strength(network, j)
    for rival, share in zip(rivals, shares):
        coupling = min(network.uplink[rival.user].target, mean_target(network, j, rival.user))  # κ_jr
        tangent = finite_complex(rival.tangent)
        bracket = overlap(network, j, rival.user, tangent) - strength(network, rival.user) * tangent.squared_modulus()
        gain -= bracket * (share / divisor * coupling)
    return gain


def mean_target(network: Network, j: int, r: int) -> Fraction:
    """√(γ_j γ_r), rounded down."""
    return root(network.uplink[j].target * network.uplink[r].target, Rounding.DOWN)
