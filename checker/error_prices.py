"""The rule "Prices of errors"."""
from contextlib import suppress
from fractions import Fraction

from affine import Affine, strength
from exact import ZERO, NoBound, Rounding, nonnegative, over, shortened, times, total
from network import FREE, MRC, ON, Network, Region, not_off

ROUNDS = 4


def with_errors(network: Network, region: Region, prices: list[Fraction],
                hints: list[float]) -> tuple[list[Fraction], Affine]:
    """Each d_l from c_D + ρ_l, and Σ_j χ_j (1 − A_j Pmax_j/γ_j)."""
    antennas, allowed = range(network.antenna_count), not_off(region)
    added = Affine(ZERO, [ZERO for _ in antennas])
    rises = []  # γ_j b_jl/Ā_j
    for j, user in enumerate(network.uplink):
        price = nonnegative(hints[j])
        added = added.plus(price) - strength(network, j) * (times(price, user.cap) / user.target)
        most = total(user.strengths[m] for m in allowed)
        noises = [least_noise(network, region, j, sender) if network.receiver == MRC and most > 0 else ZERO
                  for sender in antennas]
        rises.append([over(user.target * noise, most) for noise in noises])
        prices = [old + price * noise + user.price * rise for old, noise, rise in zip(prices, noises, rises[j])]

    first = prices  # d⁰
    for victim in network.downlink:
        with suppress(NoBound):  # α_k may always be zero
            gain = total(over(victim.channel[a].squared_modulus(), first[a])
                         for a in allowed if network.antenna_caps[a] != 0)
            dual = shortened(over(victim.target, gain), Rounding.DOWN)
            prices = [prices[a] + dual * (victim.errors[a] + total(
                cross * rise[a] for cross, rise in zip(victim.cross_gains, rises))) for a in antennas]
    return prices, added


def least_noise(network: Network, region: Region, j: int, sender: int) -> Fraction:
    """b_jl."""
    user = network.uplink[j]
    terms = [(region[m], user.strengths[m], network.leak_errors[m][sender]) for m in not_off(region)]
    mean = max(error for _, _, error in terms) * 2 + 1  # t
    for _ in range(ROUNDS):
        kept = [(weight, error) for state, weight, error in terms if state == ON or error < mean]
        if (size := total(weight for weight, _ in kept)) > 0:
            mean = min(mean, shortened(total(weight * error for weight, error in kept) / size, Rounding.DOWN))
    shortfall = total(min(ZERO, weight * (error - mean)) if state == FREE else weight * (error - mean)
                      for state, weight, error in terms)
    try:
        least = max(over(user.target, user.cap), total(weight for state, weight, _ in terms if state == ON))
        return shortened(max(ZERO, mean + over(min(ZERO, shortfall), least)), Rounding.DOWN)
    except NoBound:
        return ZERO
