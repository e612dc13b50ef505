"""The rule "Coverage": the steps must leave no policy that is not shown closed."""
import itertools
import math
from contextlib import suppress
from fractions import Fraction

from any_receivers import coupled_bound
from cell import Cell
from cut import Bound, build_cut
from exact import ZERO, NoBound
from goal import Goal, is_hopeless
from hints import CellHints, Coupling, CutHints, Help, Listing, ProofFails, Step, Tree
from links import ideal_links, own_links
from network import FREE, OFF, ON, Network, Region, with_state
from one_selection import bound_closes, uplink_fails
from ranges import Ranges, Sites, quantities, settle
from search import NUMERICAL_TROUBLE, Search, approximate, complement, ideal_hints

MAX_FREE_ANTENNAS = 16


class Node:
    """An open node that a step has named, with the step's bound."""

    def __init__(self, network: Network, goal: Goal, bound: Bound | None, ranges: Ranges, is_marked: bool) -> None:
        self.network = network
        self.goal = goal
        self.bound = bound
        self.ranges = ranges if bound is None else bound.ranges
        self.is_marked = is_marked

    def is_closed(self, part: Region, within: Ranges | None = None) -> bool:
        ranges = within or self.ranges
        if self.is_marked or ranges.is_empty() or (self.bound is not None and self.bound.closes(part, self.goal)):
            return True
        sites = Sites(self.network, part, ranges)
        return sites.fewest > sites.most or is_hopeless(self.network, part)


class Coverage:
    """The open nodes by name, each with its ranges and whether it is marked."""

    def __init__(self, network: Network, claim: float, groups: list[int]) -> None:
        self.network = network
        self.goal = Goal(network, claim)
        self.groups = groups
        self.nodes: dict[str, tuple[Ranges, bool]] = {}

    def node(self, region: Region, hints: CutHints | CellHints | None, ranges: Ranges, is_marked: bool) -> Node:
        bound = None
        with suppress(NoBound):
            if isinstance(hints, CutHints) and not is_marked:
                bound = build_cut(self.network, hints, region, ranges)
            elif isinstance(hints, CellHints) and not is_marked:
                bound = Cell(self.network, self.groups, region, ranges).bound(hints, self.goal)
        return Node(self.network, self.goal, bound, ranges, is_marked)

    def open(self, name: str, ranges: Ranges, is_marked: bool) -> None:
        if name in self.nodes:
            raise ProofFails(f"it opens {name} a second time")
        self.nodes[name] = (ranges, is_marked)

    def take(self, step: Step) -> None:
        if step.region + step.sides not in self.nodes:
            raise ProofFails("the region is not open")
        node = self.node(step.region, step.bound, *self.nodes.pop(step.region + step.sides))
        if step.kind in "SR":
            check_narrowing(step, node)
            (self.split_antenna if step.kind == "S" else self.split_range)(step, node)
            return
        is_closed = node.is_closed(step.region)
        if step.listing is None and not is_closed:
            raise ProofFails("the region is not shown closed")
        if step.listing is not None:
            for selection in step.listing.set_aside:
                self.open(selection + step.sides + "=", Ranges(), is_closed)
            if not is_closed:
                check_each_selection(node, step.region, step.listing)

    def split_antenna(self, step: Step, node: Node) -> None:
        if step.narrowed[step.split:step.split + 1] != FREE:
            raise ProofFails(f"the split is on {step.split}, which is not a free antenna")
        for half in (with_state(step.narrowed, step.split, state) for state in (OFF, ON)):
            self.open(half + step.sides, node.ranges, node.is_closed(half))

    def split_range(self, step: Step, node: Node) -> None:
        numbered = quantities(self.network, max(self.groups) + 1)
        is_whole = step.split <= len(self.network.sites)
        if step.split >= len(numbered) or not 0 <= step.value < math.inf or (is_whole and not (
                step.value.is_integer() and step.value < 2 ** 31)):
            raise ProofFails(f"quantity {step.split} cannot be split at {step.value}")
        below, above = node.ranges.copy(), node.ranges.copy()
        below.at_most(numbered[step.split], Fraction(step.value))
        above.at_least(numbered[step.split], Fraction(step.value) + is_whole)
        for side, part in (("<", below), (">", above)):
            region = settle(self.network, step.narrowed, part) if is_whole else step.narrowed
            self.open(region + step.sides + side, part, node.is_closed(region, part))


def check_tree(network: Network, region: Region, claim: float, tree: Tree) -> None:
    """Raises ProofFails unless the steps show that no feasible policy of the region costs less than the claim."""
    if not claim >= 0:
        raise ProofFails(f"the claim is {claim}")
    coverage = Coverage(network, claim, tree.groups)
    root = coverage.node(region, tree.root_cut, Ranges(), coverage.goal.is_reached_by(ZERO))
    coverage.open(region, Ranges(), root.is_closed(region))
    for number, step in enumerate(tree.steps, start=1):
        try:
            coverage.take(step)
        except ProofFails as failure:
            raise ProofFails(f"step {number} ({step.kind} {step.region}{step.sides}): {failure}") from failure
    for name, (_, is_marked) in coverage.nodes.items():
        if not is_marked:
            raise ProofFails(f"region {name} is still open at the end")


def check_narrowing(step: Step, node: Node) -> None:
    rest = step.region
    for antenna, state in enumerate(step.narrowed):
        if state == rest[antenna]:
            continue
        if rest[antenna] != FREE:
            raise ProofFails(f"the narrowed region changes antenna {antenna}, which is fixed")
        dropped = with_state(rest, antenna, OFF if state == ON else ON)
        if not node.is_closed(dropped):
            raise ProofFails(f"the dropped part {dropped} is not shown closed")
        rest = with_state(rest, antenna, state)


def check_each_selection(node: Node, region: Region, listing: Listing) -> None:
    if (free_count := region.count(FREE)) > MAX_FREE_ANTENNAS:
        raise ProofFails(f"{free_count} antennas are free, and this checker tries at most {MAX_FREE_ANTENNAS}; "
                         "the step may still hold")
    for selection in map("".join, itertools.product(*((OFF, ON) if state == FREE else state for state in region))):
        is_settled = selection in listing.set_aside or node.is_closed(selection)
        if not is_settled and not closes_alone(node.network, node.goal, listing, selection):
            raise ProofFails(f"no multipliers were found that close selection {selection}")


def closes_alone(network: Network, goal: Goal, listing: Listing, selection: Region) -> bool:
    """Whether the rules for one selection close it."""
    given = listing.helps.get(selection)
    with suppress(NoBound, *NUMERICAL_TROUBLE):
        if isinstance(given, Coupling) and goal.is_reached_by(
                coupled_bound(network, selection, given, goal, complement)):
            return True
    try:
        lows = [approximate(user.target) for user in network.uplink]
        links = own_links(network, selection) or ideal_links(
            network, selection, *ideal_hints(network, selection, lows), network.targets)
    except (NoBound, *NUMERICAL_TROUBLE):
        return False
    search = Search(network, links)
    if any(uplink_fails(network, links, weights, goal) for weights in search.uplink_weights()):
        return True
    circuits = approximate(network.circuits(selection))
    proposals = search.proposals(listing, given if isinstance(given, Help) else None, goal, circuits)
    return any(bound_closes(network, links, proposal, goal) for proposal in proposals)
