"""Numbers of Python and of other packages, exactly: as fractions, and as text for the library.

No package is imported here. A number is known by the package that its class comes from.
"""

from __future__ import annotations

import math
import numbers
import operator
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import Any, NamedTuple

from . import _sympy
from .errors import InputError, LimitError

Real = Fraction | float
"""An exact number. A float is always infinite."""

ZERO = Fraction(0)

_QUICK_GCD = 400  # bits
_MOST_EXPONENT = 2**26  # past the library's limits, and short of filling the memory


class Part(NamedTuple):
    """A real ball."""

    mid: Real
    rad: Real = ZERO


Parts = tuple[Part, Part]
"""The real and the imaginary part of a number."""

_NO_PART = Part(ZERO)


class Enclosure:
    """What Ball and ComplexBall are to this module."""

    __slots__ = ()

    def _parts(self) -> Parts:
        raise NotImplementedError


@numbers.Rational.register
@dataclass
class _Reduced:
    """Fraction takes the terms of a Rational as they are, and saves a slow gcd."""

    numerator: int
    denominator: int


def dyadic(mantissa: int, exponent: int) -> Fraction:
    """mantissa * 2**exponent."""
    if mantissa == 0:
        return ZERO
    if -_QUICK_GCD < exponent < 0:
        return Fraction(mantissa, 1 << -exponent)
    if abs(exponent) > _MOST_EXPONENT:
        raise LimitError("the exponent of a number is past the limit")
    twos = min((mantissa & -mantissa).bit_length() - 1, -exponent)
    if twos == -exponent and exponent >= 0:
        return Fraction(mantissa << exponent)
    reduced: Any = _Reduced(mantissa >> twos, 1 << (-exponent - twos))
    return Fraction(reduced)


def package_of(value: object) -> str:
    """The first of the packages that we know from which the class of a value derives, or ""."""
    for base in type(value).__mro__:
        package = (base.__module__ or "").partition(".")[0]
        if package in ("numpy", "scipy", "mpmath", "gmpy2", "sympy", "flint"):
            return package
    return ""


def _from_mpmath(raw: tuple[int, int, int, int]) -> Real:
    sign, mantissa, exponent, _ = raw
    if mantissa == 0 and exponent != 0:
        from mpmath import libmp

        return _from_float(libmp.to_float(raw))
    return dyadic(int(-mantissa if sign else mantissa), int(exponent))


def _from_interval(ends: Any) -> Part:
    low, high = map(_from_mpmath, ends)
    if isinstance(low, float) or isinstance(high, float):
        return Part(ZERO, math.inf)
    return Part((low + high) / 2, (high - low) / 2)


def _from_float(value: Any) -> Real:
    if value != value:  # noqa: PLR0124, as math.isnan would round it first
        raise InputError("NaN is not a number")
    if value in (math.inf, -math.inf):
        return float(value)
    return Fraction(*map(int, value.as_integer_ratio()))


def _from_flint(value: Any) -> Fraction:
    return dyadic(*map(int, value.man_exp()))


def _real_part(value: Any) -> Part:
    package, kind = package_of(value), type(value).__name__
    if (package, kind) == ("flint", "arb"):
        if not value.is_finite():
            return Part(ZERO, math.inf)
        return Part(_from_flint(value.mid()), _from_flint(value.rad()))
    if (package, kind) == ("flint", "fmpq"):
        return Part(Fraction(int(value.p), int(value.q)))
    if package == "mpmath" and kind == "constant":
        raise TypeError(f"mpmath's {value.name} is not one number: write it as a string")
    if package == "mpmath" and hasattr(value, "_mpi_"):
        return _from_interval(value._mpi_)
    if package == "mpmath" and hasattr(value, "_mpf_"):
        return Part(_from_mpmath(value._mpf_))
    if (package, kind) == ("gmpy2", "mpfr") and value.is_finite():
        return Part(dyadic(*map(int, value.as_mantissa_exp())))
    if isinstance(value, Decimal) and value.is_nan():
        raise InputError("NaN is not a number")
    if isinstance(value, Decimal) and abs(value.adjusted()) > _MOST_EXPONENT // 8:
        raise LimitError("the exponent of a number is past the limit")
    if package == "numpy" and kind in ("bool", "bool_"):
        return Part(Fraction(bool(value)))
    if hasattr(value, "__index__") and kind != "ndarray":
        return Part(Fraction(operator.index(value)))
    if hasattr(value, "as_integer_ratio"):
        return Part(_from_float(value))
    raise TypeError(f"a value of type {kind} is not a number that eigball knows")


def parts(value: Any) -> Parts:
    """Of any number but a string or one of SymPy's."""
    if isinstance(value, int | Fraction):
        return Part(Fraction(value)), _NO_PART
    if isinstance(value, Enclosure):
        return value._parts()
    if isinstance(value, numbers.Real):
        return _real_part(value), _NO_PART
    if isinstance(value, numbers.Complex) or type(value).__name__ in ("acb", "mpc", "ivmpc"):
        return _real_part(value.real), _real_part(value.imag)
    return _real_part(value), _NO_PART


def is_symbolic(value: object) -> bool:
    """Whether only the library can tell the value."""
    return isinstance(value, str) or package_of(value) == "sympy"


def is_rounded(value: object) -> bool:
    """Whether the value is of a floating-point type, which says nothing of its error."""
    if package_of(value) == "sympy":
        return _sympy.has_float(value)
    if isinstance(value, numbers.Rational | Enclosure | str) or hasattr(value, "__index__"):
        return False
    return type(value).__name__ not in ("fmpq", "arb", "acb", "ivmpf", "ivmpc", "bool", "bool_")


def _real_text(value: Real) -> str:
    if isinstance(value, float):
        raise InputError("the number is not finite")
    # Hexadecimal, as Python limits the length of a decimal integer.
    twos = value.denominator.bit_length() - 1
    if value.denominator == 1 << twos:
        return f"{value.numerator:#x}p{-twos}"
    return f"{value.numerator:#x}/{value.denominator:#x}"


def part_text(part: Part) -> str:
    mid = _real_text(part.mid)
    return f"[{mid} +/- {_real_text(part.rad)}]" if part.rad else mid


def parts_text(number: Parts) -> str:
    real, imag = number
    return part_text(real) if imag == _NO_PART else f"{part_text(real)} + {part_text(imag)}*I"


def text(value: Any) -> str:
    """An expression of the library's for exactly this number or ball."""
    if isinstance(value, str):
        return value
    if isinstance(value, float) and math.isfinite(value):
        return float.hex(value)
    if isinstance(value, Decimal) and value.is_finite():
        return str(value)
    if package_of(value) == "sympy" and getattr(value, "is_Float", False):
        return _real_text(_from_mpmath(value._mpf_))
    if package_of(value) == "sympy":
        return _sympy.text(value)
    return parts_text(parts(value))


def word(value: Real) -> str:
    """A midpoint or a radius as the library gives it."""
    return repr(value) if isinstance(value, float) else _real_text(value)


def from_word(word: str) -> Real:
    if word.endswith("inf"):
        return float(word)
    mantissa, power, exponent = word.partition("p")
    if power:
        return dyadic(int(mantissa, 16), int(exponent))
    reduced: Any = _Reduced(*(int(term, 16) for term in word.split("/")))
    return Fraction(reduced)


def _from_pair(mid: str, rad: str) -> Part:
    return _NO_PART if mid == rad == "0x0p0" else Part(from_word(mid), from_word(rad))


def from_words(words: str) -> Parts:
    """Of an entry as the library gives it."""
    real, real_rad, imag, imag_rad = words.split()
    return _from_pair(real, real_rad), _from_pair(imag, imag_rad)
