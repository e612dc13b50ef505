"""The rule "A cut"."""
from dataclasses import dataclass
from fractions import Fraction

from beams import antenna_charge, completed_weights, shared_charge
from exact import ONE, ZERO, Complex, Rounding, finite_complex, nonnegative, over, root, total
from goal import Goal, fewest_antennas
from network import FREE, OFF, ON, Network, Region, not_off
from proof_file import CutHints, Pair, Rival


@dataclass(frozen=True)
class Affine:
    """constant + Σ_l slopes[l] s_l."""
    constant: Fraction
    slopes: list[Fraction]

    def __add__(self, other: "Affine") -> "Affine":
        slopes = [first + second for first, second in zip(self.slopes, other.slopes, strict=True)]
        return Affine(self.constant + other.constant, slopes)

    def __sub__(self, other: "Affine") -> "Affine":
        return self + other * -ONE

    def __mul__(self, factor: Fraction) -> "Affine":
        return Affine(self.constant * factor, [slope * factor for slope in self.slopes])

    def plus(self, constant: Fraction) -> "Affine":
        return Affine(self.constant + constant, self.slopes)

    def least(self, region: Region) -> Fraction:
        taken = (slope for slope, state in zip(self.slopes, region) if state == ON or (state == FREE and slope < 0))
        return self.constant + total(taken)


@dataclass(frozen=True)
class Cut:
    cost: Affine  # cut(s), at most the cost of every feasible policy
    side: Affine  # side(s), at most zero at every feasible selection

    def closes(self, part: Region, goal: Goal) -> bool:
        return goal.is_reached_by(self.cost.least(part)) or self.side.least(part) > 0


def build_cut(network: Network, hints: CutHints, region: Region) -> Cut:
    """A cut that holds in the region and its parts. Raises NoBound if the hints give none."""
    duals, columns = completed_weights(hints.weights, [user.target for user in network.downlink])
    powers = [nonnegative(hint.power) for hint in hints.uplink]  # p_j
    gains = [effective_gain(network, j, hint.rivals) for j, hint in enumerate(hints.uplink)]  # E_j

    # circuits(s) − Σ_l s_l Σ_k |x_kl|²/d_l − charge(s)
    slopes = [network.active_power - network.idle_power] * network.antenna_count
    for antenna in not_off(region):
        paths = [user.channel[antenna] for user in network.downlink]
        price = hints.antenna_prices[antenna]
        slopes[antenna] -= antenna_charge(network, antenna, price, hints.shared_prices, columns, paths)
    cost = Affine(network.circuits(OFF * network.antenna_count), slopes) + site_power(network, region)
    cost = cost.plus(-shared_charge(network, hints.shared_prices))

    # 2 Σ ν_k σ_k, as 2 Σ (ν_k/σ_k) σ_k². Step 4 of the derivation divides by σ_k, and holds for any larger divisor.
    noises = [1 + total(gain * power for gain, power in zip(user.cross_gains, powers)) for user in network.downlink]
    noise_prices = [dual / root(noise, Rounding.UP) for dual, noise in zip(duals, noises)]
    cost = cost.plus(2 * total(price * noise for price, noise in zip(noise_prices, noises)))

    # Σ_j (c_j p_j + π_j p_j (1 − p_j E_j(s)/γ_j))
    for j, (user, power) in enumerate(zip(network.uplink, powers)):
        harm = total(price * victim.cross_gains[j] for price, victim in zip(noise_prices, network.downlink))
        full_price = user.price + harm  # π_j
        shortfall = (gains[j] * (-power / user.target)).plus(ONE)
        cost += shortfall * (full_price * power)
        cost = cost.plus(user.price * power)

    side = side_constraints(network, hints, gains)
    return Cut(cost + side, side)


def site_power(network: Network, region: Region) -> Affine:
    """A site with an antenna that is fixed on pays in full. Any other shares its power among its free antennas."""
    awake = ZERO
    slopes = [ZERO] * network.antenna_count
    for site in network.sites:
        free = [antenna for antenna in site.antennas if region[antenna] == FREE]
        if any(region[antenna] == ON for antenna in site.antennas):
            awake += site.power
            continue
        for antenna in free:
            slopes[antenna] = site.power / len(free)
    return Affine(awake, slopes)


def side_constraints(network: Network, hints: CutHints, gains: list[Affine]) -> Affine:
    """side(s)."""
    missing_antennas = Affine(Fraction(fewest_antennas(network)), [-ONE] * network.antenna_count)
    extra_antennas = Affine(Fraction(-network.most_active), [ONE] * network.antenna_count)
    side = (extra_antennas if hints.count_price < 0 else missing_antennas) * nonnegative(abs(hints.count_price))
    weights = [nonnegative(hint) for hint in hints.pair_weights]  # v
    for j, user in enumerate(network.uplink):
        needed_gain = over(user.target, user.cap)
        side -= gains[j].plus(-needed_gain) * nonnegative(hints.uplink[j].cap_price)
        side -= strength(network, j).plus(-needed_gain) * weights[j] ** 2
    for pair in hints.pairs:
        weight = 2 * weights[pair.user] * weights[pair.other]
        if weight > 0:
            side += pair_term(network, pair) * weight
    return side


def pair_term(network: Network, pair: Pair) -> Affine:
    """√(γ_j γ_r) (2 Re(conj(t) C_jr) − |t|² (θ A_j + A_r/θ)/2)."""
    tangent = finite_complex(pair.tangent)
    balance = nonnegative(pair.balance)
    half_square = tangent.squared_modulus() / 2
    bracket = overlap(network, pair.user, pair.other, tangent)
    bracket -= strength(network, pair.user) * (half_square * balance)
    bracket -= strength(network, pair.other) * over(half_square, balance)
    # The bracket stands in for |C_jr|²/q ≥ 0, so the root may be rounded down.
    return bracket * mean_target(network, pair.user, pair.other)


def effective_gain(network: Network, j: int, rivals: list[Rival]) -> Affine:
    """E_j(s) = A_j − Σ_r m_r κ_jr (2 Re(conj(t_r) C_jr) − |t_r|² A_r)."""
    shares = [nonnegative(rival.share) for rival in rivals]
    divisor = max(ONE, total(shares))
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


def strength(network: Network, j: int) -> Affine:
    """A_j = Σ_l s_l |u_jl|²."""
    return Affine(ZERO, [entry.squared_modulus() for entry in network.uplink[j].channel])


def overlap(network: Network, j: int, r: int, tangent: Complex) -> Affine:
    """2 Re(conj(t) C_jr), where C_jr = Σ_l s_l conj(u_jl) u_rl."""
    entries = zip(network.uplink[j].channel, network.uplink[r].channel)
    return Affine(ZERO, [2 * (tangent.conjugate() * own.conjugate() * other).real for own, other in entries])
