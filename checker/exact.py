"""Exact numbers: complex fractions, and rational bounds on square roots, logarithms and powers of ten."""
import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from decimal import Context
from enum import Enum
from fractions import Fraction

ZERO = Fraction(0)
ONE = Fraction(1)
BITS = 64  # the precision of a bound; it affects how tight the bound is, never whether it holds

Cap = Fraction | None  # None is infinite


class NoBound(Exception):
    """A rule gives no bound: a hint is out of range, or a product or quotient has no finite value."""


class Rounding(Enum):
    DOWN = -1
    UP = 1

    def opposite(self) -> "Rounding":
        return Rounding(-self.value)

    def to_integer(self, value: Fraction) -> int:
        return math.ceil(value) if self is Rounding.UP else math.floor(value)


@dataclass(slots=True, eq=False)
class Complex:
    """(re + i im)/denominator. Not reducing to lowest terms makes this several times faster than two fractions."""
    re: int
    im: int
    denominator: int

    @staticmethod
    def of(real: Fraction, imag: Fraction = ZERO) -> "Complex":
        return Complex(real.numerator, 0, real.denominator) + Complex(0, imag.numerator, imag.denominator)

    @property
    def real(self) -> Fraction:
        return Fraction(self.re, self.denominator)

    def __add__(self, other: "Complex") -> "Complex":
        common = math.lcm(self.denominator, other.denominator)
        mine = common // self.denominator
        theirs = common // other.denominator
        return Complex(self.re * mine + other.re * theirs, self.im * mine + other.im * theirs, common)

    def __sub__(self, other: "Complex") -> "Complex":
        return self + other.scaled(-ONE)

    def __mul__(self, other: "Complex") -> "Complex":
        re = self.re * other.re - self.im * other.im
        im = self.re * other.im + self.im * other.re
        return Complex(re, im, self.denominator * other.denominator)

    def conjugate(self) -> "Complex":
        return Complex(self.re, -self.im, self.denominator)

    def scaled(self, factor: Fraction) -> "Complex":
        return self * Complex(factor.numerator, 0, factor.denominator)

    def squared_modulus(self) -> Fraction:
        return (self.conjugate() * self).real

    def is_zero(self) -> bool:
        return self.re == 0 and self.im == 0


Vector = list[Complex]


NOUGHT = Complex(0, 0, 1)


def total(terms: Iterable[Fraction]) -> Fraction:
    return sum(terms, ZERO)


def dot(left: Sequence[Complex], right: Sequence[Complex]) -> Complex:
    """leftᵀ right, with no conjugate."""
    return sum((first * second for first, second in zip(left, right, strict=True)), NOUGHT)


def inner(left: Sequence[Complex], right: Sequence[Complex]) -> Complex:
    """leftᴴ right."""
    return dot([entry.conjugate() for entry in left], right)


def squared_norm(entries: Sequence[Complex]) -> Fraction:
    return inner(entries, entries).real


def mix(vectors: Sequence[Vector], weights: Sequence[Complex], length: int) -> Vector:
    """Σ_t weights_t vectors_t."""
    return [dot(weights, [vector[place] for vector in vectors]) for place in range(length)]


def weighted(weights: Iterable[Fraction], values: Iterable[Fraction]) -> Fraction:
    return total(weight * value for weight, value in zip(weights, values, strict=True))


def squares(vectors: Sequence[Vector], length: int) -> list[Fraction]:
    """Σ_t |vectors_tl|², for each l."""
    return [squared_norm([vector[place] for vector in vectors]) for place in range(length)]


def times(factor: Fraction, cap: Cap) -> Fraction:
    """A product in which zero times anything is zero."""
    if factor == 0:
        return ZERO
    if cap is None:
        raise NoBound
    return factor * cap


def over(numerator: Fraction, denominator: Cap) -> Fraction:
    """A quotient in which zero over anything, and anything over infinity, is zero."""
    if numerator == 0 or denominator is None:
        return ZERO
    if denominator == 0:
        raise NoBound
    return numerator / denominator


def finite(hint: float) -> Fraction:
    if not math.isfinite(hint):
        raise NoBound
    return Fraction(hint)


def finite_complex(hint: complex) -> Complex:
    return Complex.of(finite(hint.real), finite(hint.imag))


def finite_rows(hints: Sequence[Sequence[complex]]) -> list[Vector]:
    return [[finite_complex(hint) for hint in row] for row in hints]


def nonnegative(hint: float) -> Fraction:
    if hint < 0:
        raise NoBound
    return finite(hint)


def power_of(base: int, exponent: int) -> Fraction:
    return Fraction(base ** exponent) if exponent >= 0 else Fraction(1, base ** -exponent)


def root(value: Fraction, rounding: Rounding) -> Fraction:
    """A bound on √value from the given side."""
    magnitude = value.numerator.bit_length() - value.denominator.bit_length()
    unit = power_of(2, magnitude // 2 - BITS)
    square = rounding.to_integer(value / (unit * unit))
    units = math.isqrt(square)  # the greatest integer whose square is at most `square`
    if rounding is Rounding.UP and units ** 2 < square:
        units += 1
    return units * unit


def from_decibels(decibels: Fraction, rounding: Rounding) -> Fraction:
    """A bound on 10^(decibels/10) from the given side; exact at multiples of 10 dB."""
    exponent = rounding.to_integer(decibels / 10 * 2 ** BITS)
    whole, digits = divmod(exponent, 2 ** BITS)
    # In binary, 10^0.abc… = √(10^a √(10^b √(10^c …))). Each root rises with its argument, so all round the same way.
    power = ONE
    for place in range(BITS):
        digit = (digits >> place) & 1
        power = root(power * 10 ** digit, rounding)
    return power * power_of(10, whole)


def shortened(value: Fraction, rounding: Rounding) -> Fraction:
    """A bound on the value from the given side, with few digits."""
    unit = power_of(2, value.numerator.bit_length() - value.denominator.bit_length() - BITS)
    return rounding.to_integer(value / unit) * unit


def logarithm(value: Fraction, rounding: Rounding) -> Fraction:
    """A bound on ln value from the given side. The decimal module rounds each of the two steps correctly."""
    if value == 1:
        return ZERO
    context = Context(prec=50)
    return Fraction(context.ln(context.divide(value.numerator, value.denominator))) + rounding.value * power_of(10, -40)


def float_above(value: Fraction) -> float:
    """The least double that is at least the value."""
    try:
        nearest = float(value)
    except OverflowError:
        return math.inf
    return nearest if nearest >= value else math.nextafter(nearest, math.inf)
