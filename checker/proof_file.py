"""Decodes the formats fddas-proof/1 and /2. The numbers are hints: the rules check their ranges."""
import struct
import zlib
from dataclasses import dataclass, field

from network import FREE, OFF, ON, Network, Region

PLAIN_MAGIC, SHARED_CAPS_MAGIC = b"fddas-proof/1\n", b"fddas-proof/2\n"
HEAD = struct.Struct("<14sdq")  # the magic, the claim, and the length of the compressed body
MAX_BODY_BYTES = 2 ** 26
GZIP_ONLY = 16 + zlib.MAX_WBITS


class ProofFails(Exception):
    """The file is damaged, or does not show its claim."""


@dataclass(frozen=True)
class Rival:
    user: int  # r
    share: float  # m_r
    tangent: complex  # t_r


@dataclass(frozen=True)
class UplinkHints:
    power: float  # p_j
    cap_price: float  # λ_j
    rivals: list[Rival]


@dataclass(frozen=True)
class Pair:
    user: int  # j
    other: int  # r < j
    tangent: complex  # t_jr
    balance: float  # θ_jr


@dataclass(frozen=True)
class CutHints:
    antenna_prices: list[float]  # ρ
    shared_prices: list[float]  # σ
    weights: list[list[complex]]  # Z, with ν on the diagonal
    uplink: list[UplinkHints]
    count_price: float  # μ
    pair_weights: list[float]  # v
    pairs: list[Pair]


@dataclass(frozen=True)
class Help:
    selection: Region
    duals: list[float]  # y
    antenna_prices: list[float]  # ρ
    uplink_prices: list[float]  # λ


@dataclass(frozen=True)
class Step:
    kind: str
    region: Region
    cut: CutHints | None = None  # all but D
    narrowed: Region = ""  # S
    split: int = 0  # S
    antenna_prices: list[float] = field(default_factory=list)  # N
    helps: list[Help] = field(default_factory=list)  # N


@dataclass(frozen=True)
class Policy:
    selection: Region
    beams: list[list[complex]]
    powers: list[float]


@dataclass(frozen=True)
class Proof:
    claim: float
    root_cut: CutHints
    steps: list[Step]
    policy: Policy | None


def damaged(problem: str) -> ProofFails:
    return ProofFails(f"the file is damaged: {problem}")


def read_proof(content: bytes, network: Network) -> Proof:
    if not content.startswith((PLAIN_MAGIC, SHARED_CAPS_MAGIC)):
        raise ProofFails("the file does not start with 'fddas-proof/1' or 'fddas-proof/2'")
    has_shared_prices = content.startswith(SHARED_CAPS_MAGIC)
    if len(content) < HEAD.size:
        raise damaged("it ends within its head")
    _, claim, length = HEAD.unpack_from(content)
    if not claim >= 0:
        raise damaged(f"its claim is {claim}")
    packed = content[HEAD.size:]
    if len(packed) != length:
        raise damaged(f"its body has {len(packed)} bytes, but its head says {length}")
    return BodyReader(decompress(packed), network, has_shared_prices).proof(claim)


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

    def __init__(self, body: bytes, network: Network, has_shared_prices: bool) -> None:
        self.body = body
        self.position = 0
        self.antennas = network.antenna_count
        self.downlink = len(network.downlink)
        self.uplink = len(network.uplink)
        self.shared_caps = len(network.shared_caps)
        self.has_shared_prices = has_shared_prices

    def proof(self, claim: float) -> Proof:
        sizes = (self.uint16(), self.uint16(), self.uint16())
        expected = (self.antennas, self.downlink, self.uplink)
        if sizes != expected:
            raise ProofFails(f"the proof is for (N, K, J) = {sizes}, but the scenario has {expected}")
        if self.has_shared_prices and (stated := self.uint16()) != self.shared_caps:
            raise ProofFails(f"the number of caps on sites and on the downlink is {stated} in the proof, "
                             f"but {self.shared_caps} in the scenario")
        root_cut = self.cut()
        steps = []
        while (kind := chr(self.byte())) != "E":
            steps.append(self.step(kind))
        policy = self.policy() if self.flag() else None
        if self.position != len(self.body):
            raise damaged("something follows its end")
        return Proof(claim, root_cut, steps, policy)

    def step(self, kind: str) -> Step:
        if kind == "D":
            return Step(kind, self.region())
        if kind == "C":
            return Step(kind, self.region(), self.cut())
        if kind == "S":
            return Step(kind, self.region(), self.cut(), narrowed=self.region(), split=self.uint16())
        if kind == "N":
            return Step(kind, self.region(), self.cut(), antenna_prices=self.first_prices(), helps=self.helps())
        raise damaged(f"{kind!r} is not a kind of step")

    def shared_prices(self) -> list[float]:
        return self.doubles(self.shared_caps) if self.has_shared_prices else [0.0] * self.shared_caps

    def first_prices(self) -> list[float]:
        """The ρ at which a search for multipliers starts. It finds its own σ, so the file's is passed over."""
        antenna_prices = self.doubles(self.antennas)
        self.shared_prices()
        return antenna_prices

    def cut(self) -> CutHints:
        antenna_prices = self.doubles(self.antennas)
        shared_prices = self.shared_prices()
        weights = self.matrix(self.downlink, self.downlink)
        uplink = [UplinkHints(self.double(), self.double(), self.rivals(j)) for j in range(self.uplink)]
        count_price = self.double()
        if not self.flag():
            return CutHints(antenna_prices, shared_prices, weights, uplink, count_price, [0.0] * self.uplink, [])
        pair_weights = self.doubles(self.uplink)
        pairs = [Pair(j, r, self.complex_number(), self.double()) for j in range(self.uplink) for r in range(j)]
        return CutHints(antenna_prices, shared_prices, weights, uplink, count_price, pair_weights, pairs)

    def rivals(self, user: int) -> list[Rival]:
        rivals = [Rival(self.byte(), self.double(), self.complex_number()) for _ in range(self.byte())]
        if any(rival.user == user or rival.user >= self.uplink for rival in rivals):
            raise damaged("a rival is not another uplink user")
        return rivals

    def helps(self) -> list[Help]:
        users = self.downlink + self.uplink
        return [Help(self.selection(), self.doubles(users), self.first_prices(), self.doubles(self.uplink))
                for _ in range(self.uint16())]

    def policy(self) -> Policy:
        return Policy(self.selection(), self.matrix(self.downlink, self.antennas), self.doubles(self.uplink))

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
