"""What a proof holds. The numbers are hints: the rules check their ranges."""
from dataclasses import dataclass, field

from network import Region

Rows = list[list[complex]]


class ProofFails(Exception):
    """The file is damaged, or does not show its claim."""


@dataclass(frozen=True)
class Prices:
    antennas: list[float]  # ρ
    shared: list[float]  # σ


@dataclass(frozen=True)
class Rival:
    user: int  # r
    share: float  # m_jr
    tangent: complex  # t_jr


@dataclass(frozen=True)
class UplinkHints:
    power: float  # P̂_j
    cap_price: float  # λ_j
    rivals: list[Rival]


@dataclass(frozen=True)
class Pair:
    user: int  # j
    other: int  # r < j
    tangent: complex  # t′_jr
    balance: float  # θ_jr


@dataclass(frozen=True)
class CutHints:
    prices: Prices
    cone: Rows  # Z, with ν on the diagonal
    uplink: list[UplinkHints]
    count_price: float  # μ
    pair_weights: list[float]  # ω
    pairs: list[Pair]
    site_price: float  # ζ
    noise_prices: list[float]  # χ


@dataclass(frozen=True)
class MatchedUser:
    corners: list[float]  # of C2 at (P⁺, A⁻) and (P⁻, A⁺)
    chord: float
    strength: float
    groups: list[list[float]]  # the low corner, the high corner and the equality
    rivals: list[tuple[float, complex]]


@dataclass(frozen=True)
class Tangent:
    user: int
    weight: float
    power: float  # P̂
    rivals: list[list[Rival]]
    follows: list[bool]


@dataclass(frozen=True)
class WhitenedRows:
    chords: list[float]
    tangents: list[Tangent]


@dataclass(frozen=True)
class CellHints:
    group_prices: list[float]  # d
    cone: Rows
    chords: list[float]  # of each ξ_k
    load_price: float
    count_price: float  # μ
    site_price: float  # ζ
    uplink: list[MatchedUser] | WhitenedRows


@dataclass(frozen=True)
class Help:
    duals: list[float]  # y
    prices: Prices
    uplink_prices: list[float]  # λ


@dataclass(frozen=True)
class Coupling:
    """The hints of the rule "Any receivers"."""
    prices: Prices
    uplink_prices: list[float]  # λ
    duals: list[float]  # α
    powers: list[float]  # P̂
    beams: Rows  # ŵ
    receivers: Rows  # v̂
    leaks: Rows  # z
    share: float  # θ
    trial: Rows  # w⁰


@dataclass(frozen=True)
class Listing:
    """What an N step adds."""
    set_aside: list[Region]
    prices: Prices
    noise_prices: list[float]  # χ
    helps: dict[Region, Help | Coupling]


@dataclass(frozen=True)
class Step:
    kind: str
    region: Region
    sides: str
    bound: CutHints | CellHints | None = None  # all but D
    narrowed: Region = ""  # S and R
    split: int = 0  # the antenna of S, or the quantity of R
    value: float = 0.0  # R
    listing: Listing | None = None  # N


@dataclass(frozen=True)
class Tree:
    groups: list[int]
    root_cut: CutHints
    steps: list[Step]


@dataclass(frozen=True)
class Refutation:
    users: list[bool]
    region: Region
    costs: list[float] | None
    tree: Tree


@dataclass(frozen=True)
class BoxBound:
    limit_price: float  # Θ
    low: list[float]
    high: list[float]
    help: Help


@dataclass(frozen=True)
class Boxes:
    region: Region
    steps: list[BoxBound | tuple[int, float] | None]  # B, S or D


@dataclass(frozen=True)
class Policy:
    selection: Region
    beams: Rows
    powers: list[float]
    receivers: Rows


@dataclass(frozen=True)
class Question:
    goal: str  # P, M, U, R or W
    region: Region
    limit: float = float("inf")
    keeps_targets: bool = True
    weights: list[float] = field(default_factory=list)


@dataclass(frozen=True)
class Proof:
    claim: float
    question: Question
    body: Tree | list[Refutation | Boxes]
    policy: Policy | None
