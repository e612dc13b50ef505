"""The rule "The policy"."""
from dataclasses import dataclass
from fractions import Fraction

from exact import ZERO, Cap, NoBound, finite, finite_rows, inner, squares, total, weighted
from hints import Policy, ProofFails
from links import own_links, with_receivers
from network import FREE, ON, Network, Region, not_off


@dataclass(frozen=True)
class Outcome:
    cost: Fraction
    sinrs: list[Fraction]


def outcome_of(network: Network, region: Region, policy: Policy) -> Outcome:
    """Raises ProofFails unless the policy lies in the region, and keeps the caps and the budget."""
    try:
        beams, receivers = finite_rows(policy.beams), finite_rows(policy.receivers)
        powers = [finite(power) for power in policy.powers]
    except NoBound as error:
        raise ProofFails("the policy holds a number that is not finite") from error
    if FREE not in region and policy.selection != region:
        raise ProofFails("the policy is on another selection than the proof is about")
    if policy.selection.count(ON) > network.most_active:
        raise ProofFails("the policy has more active antennas than the budget")
    loads = squares(beams, network.antenna_count)
    check_caps(network, policy.selection, loads, powers)

    active = not_off(policy.selection)
    links = own_links(network, policy.selection) or with_receivers(
        network, policy.selection, [[receiver[a] for a in active] for receiver in receivers])
    sinrs = []
    for t, (path, size) in enumerate(zip(links.paths, links.sizes)):
        heard = [inner(path, [beam[a] for a in active]).squared_modulus() / size for beam in beams]
        signal = heard.pop(t) if t < len(beams) else links.gains[t - len(beams)] * powers[t - len(beams)]
        errors = weighted(links.error_noise[t], (loads[a] for a in active))
        sinrs.append(signal / (links.noise(t, powers) + total(heard) + errors))
    sent = network.beam_price * total(loads) + weighted((user.price for user in network.uplink), powers)
    return Outcome(network.circuits(policy.selection) + sent, sinrs)


def check_caps(network: Network, selection: Region, loads: list[Fraction], powers: list[Fraction]) -> None:
    for row in network.shared_caps:
        if total(loads[antenna] for antenna in row.antennas) > row.cap:
            owner = "the downlink" if row.site is None else f"site {row.site}"
            raise ProofFails(f"the policy breaks the cap of {owner}")
    for antenna, state in enumerate(selection):
        if not is_within(loads[antenna], network.antenna_caps[antenna] if state == ON else ZERO):
            raise ProofFails(f"the policy breaks C3 at antenna {antenna}")
    for j, user in enumerate(network.uplink):
        if not is_within(powers[j], user.cap):
            raise ProofFails(f"the policy breaks C4 for uplink user {j}")


def is_within(power: Fraction, cap: Cap) -> bool:
    return power >= 0 and (cap is None or power <= cap)


def check_targets(network: Network, outcome: Outcome) -> None:
    beams = len(network.downlink)
    for t, (sinr, target) in enumerate(zip(outcome.sinrs, network.targets)):
        if sinr < target:
            whom = f"C1 for downlink user {t}" if t < beams else f"C2 for uplink user {t - beams}"
            raise ProofFails(f"the policy breaks {whom}")
