"""Balls: a midpoint and a radius that stand for every number between."""

from __future__ import annotations

import builtins
import math
from fractions import Fraction
from typing import Any

from . import _build, _numbers
from ._context import Context
from ._library import Handle, encode, integer, lib, take_text
from ._numbers import ZERO, Enclosure, Part, Parts, Real
from .errors import InputError

_SPARE_BITS = 128  # by which an irrational number is evaluated more finely than a ball


def _exact(value: object, what: str) -> Real:
    real, imag = _build.evaluate(value, _SPARE_BITS)
    if real.rad or imag != Part(ZERO):
        raise InputError(f"the {what} of a ball must be a real and rational number")
    return real.mid


def _length(value: Real) -> int:
    if isinstance(value, float):
        return 0
    return value.numerator.bit_length() + value.denominator.bit_length()


def _holds(outer: Part, inner: Part, overlap: bool) -> bool:
    if outer.rad == math.inf or inner.rad == math.inf:
        return overlap or outer.rad == math.inf
    if isinstance(outer.mid, float) or isinstance(inner.mid, float):
        return outer.mid == inner.mid
    return abs(outer.mid - inner.mid) <= outer.rad + (inner.rad if overlap else -inner.rad)


def _to_mpmath(value: Real, rounding: str) -> Any:
    """The raw form of an mpf: exact for a dyadic number, else at least at mpmath's precision."""
    from mpmath import libmp, mp

    if isinstance(value, float):
        return libmp.from_float(value)
    bits = max(mp.prec, value.numerator.bit_length())
    return libmp.from_rational(value.numerator, value.denominator, bits, rounding)


def _to_flint(value: Real) -> Any:
    import flint

    if isinstance(value, float):
        return value
    twos = value.denominator.bit_length() - 1
    if value.denominator == 1 << twos:
        return value.numerator, -twos
    return flint.fmpq(value.numerator, value.denominator)


class _Ball(Enclosure):
    __slots__ = ()

    def _compare(self, other: object, overlap: bool) -> bool:
        own = self._parts()
        bits = max(_length(number) for part in own for number in part) + _SPARE_BITS
        pairs = zip(own, _build.evaluate(other, bits), strict=True)
        return all(_holds(outer, inner, overlap) for outer, inner in pairs)

    def contains(self, value: object) -> bool:
        """Whether a number, or all of another ball, is proved to lie in this one."""
        return self._compare(value, overlap=False)

    __contains__ = contains

    def overlaps(self, other: object) -> bool:
        """Whether the two balls have a point in common."""
        return self._compare(other, overlap=True)

    def is_exact(self) -> bool:
        """Whether the radius is 0."""
        return not any(part.rad for part in self._parts())

    def is_finite(self) -> bool:
        """Whether the midpoint and the radius are finite."""
        return all(isinstance(number, Fraction) for part in self._parts() for number in part)

    def __eq__(self, other: object) -> bool:
        """Whether midpoints and radii are the same. Only an exact ball equals a number."""
        try:
            return not _numbers.is_symbolic(other) and self._parts() == _numbers.parts(other)
        except (TypeError, InputError):
            return NotImplemented

    def __hash__(self) -> int:
        real, imag = self._parts()
        return hash(real.mid) if imag == Part(ZERO) else hash(complex(self))

    def __bool__(self) -> bool:
        if self.is_exact():
            return self != 0
        if self.contains(0):
            raise ValueError("the ball holds both zero and other numbers")
        return True

    def __complex__(self) -> complex:
        return complex(*(float(Ball._of(part)) for part in self._parts()))


class Ball(_Ball):
    """The real numbers within `rad` of `mid`. Both are taken exactly, from any rational number."""

    __slots__ = ("_part",)
    _part: Part

    def __init__(self, mid: object, rad: object = 0) -> None:
        self._part = Part(_exact(mid, "midpoint"), _exact(rad, "radius"))
        if self.rad < 0:
            raise InputError("the radius of a ball cannot be negative")

    @classmethod
    def _of(cls, part: Part) -> Ball:
        ball = cls.__new__(cls)
        ball._part = part
        return ball

    def __reduce__(self) -> tuple[Any, ...]:
        # As text, since some Pythons pickle a Fraction in decimal, whose length they limit.
        return _restore, tuple(map(_numbers.word, self._part))

    def _parts(self) -> Parts:
        return self._part, Part(ZERO)

    @property
    def mid(self) -> Fraction | float:
        """The midpoint, exactly. It is a float only where it is infinite."""
        return self._part.mid

    @property
    def rad(self) -> Fraction | float:
        """The radius, exactly. It is a float only where it is infinite, and nothing is proved."""
        return self._part.rad

    @property
    def real(self) -> Ball:
        """The ball itself."""
        return self

    @property
    def imag(self) -> Ball:
        """An exact 0."""
        return Ball(0)

    def __float__(self) -> float:
        """The double nearest to the midpoint; NaN if the ball proves nothing."""
        if self.rad == math.inf:
            return math.nan
        try:
            return float(self.mid)
        except OverflowError:
            return math.inf if self.mid > 0 else -math.inf

    def str(self, digits: int | None = None) -> builtins.str:
        """A ball in decimal that contains this one, with about `digits` digits.

        By default it has all the digits that the radius leaves a meaning.
        """
        count = 0 if digits is None else integer(digits, "digits", least=1)
        if not self.is_finite():
            return "[+/- inf]" if self.rad == math.inf else repr(self.mid)
        context = Context()
        out = Handle(lib.eb_text_free)
        ball = encode(_numbers.part_text(self._part))
        context.check(lib.eb_format_ball(out, ball, count, context))
        return take_text(out.release())

    def __repr__(self) -> builtins.str:
        return self.str()

    def to_mpmath(self, *, interval: bool = False) -> Any:
        """The midpoint as an `mpf`, unrounded; or an `iv.mpf` that contains the ball."""
        from mpmath import iv, mp

        if not interval:
            return mp.make_mpf(_to_mpmath(self.mid, "n")) if self.rad != math.inf else mp.nan
        if self.rad == math.inf:
            return iv.mpf([-math.inf, math.inf])
        low, high = self.mid - self.rad, self.mid + self.rad
        return iv.make_mpf((_to_mpmath(low, "f"), _to_mpmath(high, "c")))

    def to_flint(self) -> Any:
        """A `flint.arb` that contains the ball."""
        import flint

        mid, rad = _to_flint(self.mid), _to_flint(self.rad)
        if isinstance(mid, flint.fmpq):  # arb(mid, rad) would drop the error of rounding it
            return flint.arb(mid) + flint.arb(0, rad)
        return flint.arb(mid, rad)


def _restore(mid: str, rad: str) -> Ball:
    return Ball._of(Part(_numbers.from_word(mid), _numbers.from_word(rad)))


class ComplexBall(_Ball):
    """The complex numbers whose real and imaginary parts lie in two balls."""

    __slots__ = ("_imag", "_real")

    def __init__(self, real: object, imag: object = 0) -> None:
        self._real = real if isinstance(real, Ball) else Ball(real)
        self._imag = imag if isinstance(imag, Ball) else Ball(imag)

    def __reduce__(self) -> tuple[Any, ...]:
        return ComplexBall, (self._real, self._imag)

    def _parts(self) -> Parts:
        return self._real._part, self._imag._part

    @property
    def real(self) -> Ball:
        """The real part."""
        return self._real

    @property
    def imag(self) -> Ball:
        """The imaginary part."""
        return self._imag

    def str(self, digits: int | None = None) -> builtins.str:
        """Both parts as by Ball.str."""
        return f"({self._real.str(digits)} + {self._imag.str(digits)}j)".replace(" + -", " - ")

    def __repr__(self) -> builtins.str:
        return self.str()

    def to_mpmath(self, *, interval: bool = False) -> Any:
        """The midpoint as an `mpc`, unrounded; or an `iv.mpc` that contains the ball."""
        from mpmath import iv, mp

        real, imag = (part.to_mpmath(interval=interval) for part in (self._real, self._imag))
        if interval:
            return iv.make_mpc((real._mpi_, imag._mpi_))
        return mp.make_mpc((real._mpf_, imag._mpf_))

    def to_flint(self) -> Any:
        """A `flint.acb` that contains the ball."""
        import flint

        return flint.acb(self._real.to_flint(), self._imag.to_flint())
