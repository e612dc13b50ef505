"""Checks a policy against C1 to C5, the shared caps and the budget, and gives its cost."""
from fractions import Fraction

from exact import ZERO, Cap, NoBound, Vector, dot, finite, finite_complex, inner, squared_norm, total
from network import ON, Network, Region, not_off
from proof_file import Policy, ProofFails


def policy_cost(network: Network, policy: Policy) -> Fraction:
    """Raises ProofFails unless the policy is feasible. C5 holds for any selection that could be decoded."""
    try:
        beams = [[finite_complex(entry) for entry in beam] for beam in policy.beams]
        powers = [finite(power) for power in policy.powers]
    except NoBound as error:
        raise ProofFails("the policy holds a number that is not finite") from error
    if policy.selection.count(ON) > network.most_active:
        raise ProofFails("the policy has more active antennas than the budget")
    check_caps(network, policy.selection, beams, powers)
    check_downlink(network, beams, powers)
    check_uplink(network, policy.selection, beams, powers)
    downlink = network.beam_price * total(squared_norm(beam) for beam in beams)
    uplink = total(user.price * power for user, power in zip(network.uplink, powers))
    return network.circuits(policy.selection) + downlink + uplink


def check_caps(network: Network, selection: Region, beams: list[Vector], powers: list[Fraction]) -> None:
    for row in network.shared_caps:
        if squared_norm([beam[antenna] for beam in beams for antenna in row.antennas]) > row.cap:
            owner = "the downlink" if row.site is None else f"site {row.site}"
            raise ProofFails(f"the policy breaks the cap of {owner}")
    for antenna, state in enumerate(selection):
        cap = network.antenna_caps[antenna] if state == ON else ZERO
        if not is_within(squared_norm([beam[antenna] for beam in beams]), cap):
            raise ProofFails(f"the policy breaks C3 at antenna {antenna}")
    for j, user in enumerate(network.uplink):
        if not is_within(powers[j], user.cap):
            raise ProofFails(f"the policy breaks C4 for uplink user {j}")


def is_within(power: Fraction, cap: Cap) -> bool:
    return power >= 0 and (cap is None or power <= cap)


def check_downlink(network: Network, beams: list[Vector], powers: list[Fraction]) -> None:
    for k, user in enumerate(network.downlink):
        heard = [inner(user.channel, beam).squared_modulus() for beam in beams]
        other_beams = total(heard) - heard[k]
        uplink = total(gain * power for gain, power in zip(user.cross_gains, powers))
        if heard[k] < user.target * (1 + other_beams + uplink):
            raise ProofFails(f"the policy breaks C1 for downlink user {k}")


def check_uplink(network: Network, selection: Region, beams: list[Vector], powers: list[Fraction]) -> None:
    antennas = not_off(selection)
    channels = [[user.channel[antenna] for antenna in antennas] for user in network.uplink]
    echoes = [[dot(network.self_interference[antenna], beam) for antenna in antennas] for beam in beams]  # S H w_k
    for j, user in enumerate(network.uplink):
        strength = squared_norm(channels[j])  # A_j
        leakage = squared_norm([inner(channels[j], echo) for echo in echoes])  # L_j
        heard = [power * inner(channels[j], other).squared_modulus() for power, other in zip(powers, channels)]
        other_users = total(heard) - heard[j]
        if strength == 0 or heard[j] < user.target * (strength + leakage + other_users):
            raise ProofFails(f"the policy breaks C2 for uplink user {j}")
