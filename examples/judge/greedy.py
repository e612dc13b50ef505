import numpy as np


def greedy(scenario):
    """Switches on each user's three strongest antennas."""
    active = set()
    for user in [*scenario.downlink.users, *scenario.uplink.users]:
        strongest_first = np.argsort(-np.abs(user.channel))
        active.update(strongest_first[:3])
    return sorted(active)
