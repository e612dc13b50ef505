"""The rule "Any receivers". Vectors run over the active antennas.

It works with w = D^−½ w̃ in place of w̃, so that no root of a price is needed.
"""
from collections.abc import Callable
from fractions import Fraction

from exact import (NOUGHT, ONE, ZERO, Complex, NoBound, Rounding, Vector, dot, finite_rows, inner, mix, nonnegative,
                   over, root, squared_norm, squares, total, weighted)
from goal import Goal
from hints import Coupling, Rows
from network import Network, Region, not_off
from one_selection import rent

Matrix = list[Vector]
Complement = Callable[[Matrix], Rows]  # suggests B for a matrix A


def coupled_bound(network: Network, selection: Region, hints: Coupling, goal: Goal, complement: Complement) -> Fraction:
    """Raises NoBound if the hints give none."""
    active = not_off(selection)
    places = range(len(active))
    duals, powers = [nonnegative(one) for one in hints.duals], [nonnegative(one) for one in hints.powers]
    beams, receivers, leaks = finite_rows(hints.beams), finite_rows(hints.receivers), finite_rows(hints.leaks)
    share = nonnegative(hints.share)
    inverse = [ZERO if network.antenna_caps[a] == 0 or not beams
               else over(ONE, network.beam_price + nonnegative(hints.prices.antennas[a])) for a in active]  # 1/d_l
    roots = [root(one, Rounding.UP) for one in inverse]
    harms = [weighted(duals, (user.cross_gains[j] for user in network.downlink)) for j in range(len(powers))]  # χ_j
    prices = [user.price + nonnegative(hint) + harm  # π_j
              for user, hint, harm in zip(network.uplink, hints.uplink_prices, harms)]
    x = tangent([(user.channel, user.errors, user.target) for user in network.downlink], active, beams,
                [1 + weighted(user.cross_gains, powers) for user in network.downlink], duals)
    virtual_x = tangent([(user.channel, user.errors, user.target) for user in network.uplink], active, receivers,
                        prices, powers)

    leak = [[network.self_interference[m][a] for a in active] for m in active]
    errors = [[network.leak_errors[m][a] for a in active] for m in active]
    pairs = [(k, place) for k in range(len(beams)) for place in places]
    coupling = [[(leaks[j][k].conjugate() * leak[m][a] + (receiver[m] * beams[k][a].conjugate()).scaled(errors[m][a]))
                 .scaled(share) for k, a in pairs] for j, receiver in enumerate(receivers) for m in places]  # ΥD^½
    loads, received = squares(beams, len(active)), squares(receivers, len(active))
    energy = total(map(squared_norm, leaks)) + total(received[m] * weighted(errors[m], loads) for m in places)
    error_square = total(received[m] * errors[m][a] ** 2 * loads[a] * inverse[a] for m in places for a in places)
    scaled_leak = [[entry.scaled(factor) for entry, factor in zip(row, roots)] for row in leak]
    norm = share * (root(squared_spectral_norm(leaks, complement) * squared_spectral_norm(scaled_leak, complement),
                         Rounding.UP) + root(error_square, Rounding.UP))
    if norm >= 1:
        raise NoBound

    trial = finite_rows(hints.trial)
    w = [trial[k][a].scaled(roots[a]) for k, a in pairs]
    priced_w = [entry.scaled(over(ONE, inverse[a] or None)) for entry, (_, a) in zip(w, pairs)]  # Dw
    flat_x = [x[k][a] for k, a in pairs]
    best = [aim - dot(row, w) for aim, row in zip((entry for row in virtual_x for entry in row), coupling)]  # ṽ⁰
    back = mix([[entry.conjugate() for entry in row] for row in coupling], best, len(pairs))
    gradient = total((aim - own - other).squared_modulus() * inverse[a]
                     for aim, own, other, (_, a) in zip(flat_x, priced_w, back, pairs))
    constant = 2 * total(duals) + 2 * weighted(prices, powers) + weighted(harms, powers) - share ** 2 * energy
    quadratic = inner(w, priced_w).real - 2 * inner(flat_x, w).real - squared_norm(best) - gradient / (1 - norm ** 2)
    paid = rent(network, selection, hints.prices, hints.uplink_prices, goal.power_limits)
    return network.circuits(selection) - paid + constant + quadratic


def tangent(users: list[tuple[Vector, list[Fraction], Fraction]], active: list[int], anchors: Matrix,
            noises: list[Fraction], weights: list[Fraction]) -> Matrix:
    """x. The factor of a beam's own channel is rounded up in size, which keeps the inequality."""
    channels = [[channel[a] for a in active] for channel, _, _ in users]
    errors = [[variances[a] for a in active] for _, variances, _ in users]
    loads = squares(anchors, len(active))
    heard = [[inner(channel, anchor) for anchor in anchors] for channel in channels]
    error_prices = [weighted(weights, (row[place] for row in errors)) for place in range(len(active))]
    rows = []
    for i, anchor in enumerate(anchors):
        rest = noises[i] + squared_norm(heard[i][:i] + heard[i][i + 1:]) + weighted(errors[i], loads)
        phase = Complex.of(ONE) if heard[i][i].is_zero() else heard[i][i]
        own = phase.scaled(root(rest / users[i][2] / phase.squared_modulus(), Rounding.UP))
        factors = [(own if t == i else NOUGHT - heard[t][i]).scaled(weight) for t, weight in enumerate(weights)]
        summed = mix(channels, factors, len(active))
        rows.append([entry - base.scaled(price) for entry, base, price in zip(summed, anchor, error_prices)])
    return rows


def squared_spectral_norm(matrix: Matrix, complement: Complement) -> Fraction:
    """At least ‖A‖²."""
    joined = [row + more for row, more in zip(matrix, finite_rows(complement(matrix)), strict=True)]
    sums = (total(root(inner(row, other).squared_modulus(), Rounding.UP) for other in joined) for row in joined)
    return max(sums, default=ZERO)
