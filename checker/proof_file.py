"""Decodes the formats fddas-proof/1 to /3."""
import struct
import zlib

from hints import (BoxBound, Boxes, CellHints, Coupling, CutHints, Help, Listing, MatchedUser, Pair, Policy, Prices,
                   Proof, ProofFails, Question, Refutation, Rival, Step, Tangent, Tree, UplinkHints, WhitenedRows)
from network import FREE, OFF, ON, Network, Region

VERSIONS = {f"fddas-proof/{version}\n".encode(): version for version in (1, 2, 3)}
HEAD = struct.Struct("<14sdq")  # the magic, the claim, and the length of the compressed body
MAX_BODY_BYTES = 2 ** 26
GZIP_ONLY = 16 + zlib.MAX_WBITS


def damaged(problem: str) -> ProofFails:
    return ProofFails(f"the file is damaged: {problem}")


def read_proof(content: bytes, network: Network) -> Proof:
    if not content.startswith(tuple(VERSIONS)):
        raise ProofFails("the file does not start with 'fddas-proof/' and a version from 1 to 3")
    if len(content) < HEAD.size:
        raise damaged("it ends within its head")
    magic, claim, length = HEAD.unpack_from(content)
    packed = content[HEAD.size:]
    if len(packed) != length:
        raise damaged(f"its body has {len(packed)} bytes, but its head says {length}")
    return BodyReader(decompress(packed), network, VERSIONS[magic]).proof(claim)


def decompress(packed: bytes) -> bytes:
    stream = zlib.decompressobj(GZIP_ONLY)
    try:
        body = stream.decompress(packed, MAX_BODY_BYTES)
    except zlib.error as error:
        raise damaged(str(error)) from error
    if len(body) == MAX_BODY_BYTES:
        raise ProofFails(f"this checker takes only bodies that unpack to less than {MAX_BODY_BYTES} bytes")
    if not stream.eof or stream.unused_data:
        raise damaged("its body is not exactly one gzip stream")
    return body


class BodyReader:
    """Each method consumes one item. Python evaluates arguments from left to right, which is the file's order."""

    def __init__(self, body: bytes, network: Network, version: int) -> None:
        self.body = body
        self.position = 0
        self.antennas = network.antenna_count
        self.downlink = len(network.downlink)
        self.uplink = len(network.uplink)
        self.shared_caps = len(network.shared_caps)
        self.version = version

    def proof(self, claim: float) -> Proof:
        sizes = (self.uint16(), self.uint16(), self.uint16())
        expected = (self.antennas, self.downlink, self.uplink)
        if sizes != expected:
            raise ProofFails(f"the proof is for (N, K, J) = {sizes}, but the scenario has {expected}")
        if self.version > 1 and (stated := self.uint16()) != self.shared_caps:
            raise ProofFails(f"the number of caps on sites and on the downlink is {stated} in the proof, "
                             f"but {self.shared_caps} in the scenario")
        question = self.question() if self.version >= 3 else Question("P", FREE * self.antennas)
        body: Tree | list[Refutation | Boxes]
        body = self.tree() if question.goal == "P" else [self.part(kind) for kind in iter(self.kind, "E")]
        policy = self.policy() if self.flag() else None
        if self.position != len(self.body):
            raise damaged("something follows its end")
        return Proof(claim, question, body, policy)

    def question(self) -> Question:
        goal, region = self.kind(), self.region()
        if goal not in "PMURW" or (FREE in region and region.strip(FREE)):
            raise damaged("it asks no known question")
        if goal == "P":
            return Question(goal, region)
        if goal in "MU":
            return Question(goal, region, self.double())
        return Question(goal, region, self.double(), self.flag(), self.doubles(self.downlink + self.uplink))

    def part(self, kind: str) -> Refutation | Boxes:
        if kind == "B":
            return Boxes(self.region(), [self.box_step(step) for step in iter(self.kind, "E")])
        if kind != "T":
            raise damaged(f"{kind!r} is not a kind of part")
        everyone = (self.downlink, self.uplink)
        users = [self.flag() for _ in range(sum(everyone))]
        self.downlink, self.uplink = sum(users[:self.downlink]), sum(users[self.downlink:])
        part = Refutation(users, self.region(), self.doubles(1 + self.uplink) if self.flag() else None, self.tree())
        self.downlink, self.uplink = everyone
        return part

    def box_step(self, kind: str) -> BoxBound | tuple[int, float] | None:
        users = self.downlink + self.uplink
        if kind == "B":
            return BoxBound(self.double(), self.doubles(users), self.doubles(users), self.help())
        if kind not in "SD":
            raise damaged(f"{kind!r} is not a kind of step")
        return (self.byte(), self.double()) if kind == "S" else None

    def tree(self) -> Tree:
        groups = list(self.take(self.antennas)) if self.version >= 3 else [0] * self.antennas
        return Tree(groups, self.cut(), [self.step(kind, max(groups) + 1) for kind in iter(self.kind, "E")])

    def step(self, kind: str, groups: int) -> Step:
        if kind not in "DCSRN":
            raise damaged(f"{kind!r} is not a kind of step")
        region = self.region()
        sides = self.take(self.uint16()).decode("latin-1") if self.version >= 3 else ""
        if kind == "D":
            return Step(kind, region, sides)
        bound: CutHints | CellHints = self.cell(groups) if self.later_flag() else self.cut()
        if kind in "SR":
            return Step(kind, region, sides, bound, self.region(), self.uint16(), self.double() if kind == "R" else 0)
        return Step(kind, region, sides, bound, listing=self.listing() if kind == "N" else None)

    def prices(self) -> Prices:
        antennas = self.doubles(self.antennas)
        return Prices(antennas, self.doubles(self.shared_caps) if self.version > 1 else [0.0] * self.shared_caps)

    def noise_prices(self) -> list[float]:
        return self.doubles(self.uplink) if self.later_flag() else [0.0] * self.uplink

    def cut(self) -> CutHints:
        prices, cone = self.prices(), self.matrix(self.downlink, self.downlink)
        uplink = [UplinkHints(self.double(), self.double(), self.rivals(j)) for j in range(self.uplink)]
        count_price = self.double()
        weights, pairs = [0.0] * self.uplink, []
        if self.flag():
            weights = self.doubles(self.uplink)
            pairs = [Pair(j, r, self.complex_number(), self.double()) for j in range(self.uplink) for r in range(j)]
        site_price = self.double() if self.version >= 3 else 0.0
        return CutHints(prices, cone, uplink, count_price, weights, pairs, site_price, self.noise_prices())

    def rivals(self, user: int) -> list[Rival]:
        rivals = [Rival(self.byte(), self.double(), self.complex_number()) for _ in range(self.byte())]
        if len({rival.user for rival in rivals} & set(range(self.uplink)) - {user}) < len(rivals):
            raise damaged("a rival is named twice, or is not another uplink user")
        return rivals

    def cell(self, groups: int) -> CellHints:
        return CellHints(
            self.doubles(groups), self.matrix(self.downlink, self.downlink), self.doubles(self.downlink),
            self.double(), self.double(), self.double(),
            [self.matched_user(groups) for _ in range(self.uplink)] if self.flag()
            else WhitenedRows(self.doubles(groups), [self.tangent() for _ in range(self.uint16())]))

    def matched_user(self, groups: int) -> MatchedUser:
        return MatchedUser(self.doubles(2), self.double(), self.double(), [self.doubles(3) for _ in range(groups)],
                           [(self.double(), self.complex_number()) for _ in range(self.uplink - 1)])

    def tangent(self) -> Tangent:
        tangent = Tangent(self.byte(), self.double(), self.double(), [self.rivals(j) for j in range(self.uplink)],
                          [self.flag() for _ in range(self.antennas)])
        if tangent.user >= self.uplink:
            raise damaged("a tangent is for no uplink user")
        return tangent

    def listing(self) -> Listing:
        set_aside = [self.selection() for _ in range(self.uint16() if self.version >= 3 else 0)]
        listing = Listing(set_aside, self.prices(), self.noise_prices(), {})
        for _ in range(self.uint16()):
            selection = self.selection()
            listing.helps[selection] = self.coupling(selection.count(ON)) if self.later_flag() else self.help()
        return listing

    def help(self) -> Help:
        return Help(self.doubles(self.downlink + self.uplink), self.prices(), self.doubles(self.uplink))

    def coupling(self, active: int) -> Coupling:
        return Coupling(
            self.prices(), self.doubles(self.uplink), self.doubles(self.downlink), self.doubles(self.uplink),
            self.matrix(self.downlink, active), self.matrix(self.uplink, active),
            self.matrix(self.uplink, self.downlink), self.double(), self.matrix(self.downlink, active))

    def policy(self) -> Policy:
        return Policy(self.selection(), self.matrix(self.downlink, self.antennas), self.doubles(self.uplink),
                      self.matrix(self.uplink, self.antennas) if self.later_flag()
                      else [[0j] * self.antennas] * self.uplink)

    def kind(self) -> str:
        return chr(self.byte())

    def later_flag(self) -> bool:
        """One that earlier versions do not have."""
        return self.version >= 3 and self.flag()

    def region(self) -> Region:
        region = self.take(self.antennas).decode("latin-1")
        if not set(region) <= {OFF, ON, FREE}:
            raise damaged(f"{region!r} is not a region")
        return region

    def selection(self) -> Region:
        selection = self.region()
        if FREE in selection:
            raise damaged(f"{selection!r} is not a selection")
        return selection

    def matrix(self, rows: int, columns: int) -> list[list[complex]]:
        return [[self.complex_number() for _ in range(columns)] for _ in range(rows)]

    def complex_number(self) -> complex:
        return complex(self.double(), self.double())

    def doubles(self, count: int) -> list[float]:
        return list(struct.unpack(f"<{count}d", self.take(8 * count)))

    def double(self) -> float:
        return self.doubles(1)[0]

    def uint16(self) -> int:
        return int.from_bytes(self.take(2), "little")

    def flag(self) -> bool:
        flag = self.byte()
        if flag > 1:
            raise damaged(f"{flag} is not a flag")
        return flag == 1

    def byte(self) -> int:
        return self.take(1)[0]

    def take(self, count: int) -> bytes:
        start = self.position
        self.position += count
        if self.position > len(self.body):
            raise damaged("its body ends too soon")
        return self.body[start:self.position]
