"""The settings of a call, its errors and its report."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple, TypedDict

from . import _running
from ._library import Handle, encode, integer, lib, names
from ._running import Progress
from .errors import Error, InputError, LimitError, NotReachedError

_STATUSES = names(lib.eb_status_name)
NOT_REACHED = _STATUSES.index("not-reached")
_ERRORS: dict[str, type[Exception]] = {
    "bad-input": InputError,
    "bad-argument": InputError,
    "not-reached": NotReachedError,
    "limit": LimitError,
    "io-error": OSError,
}


class KernelOptions(TypedDict, total=False):
    """The keyword arguments of every kernel. docs/python.md describes them."""

    bits: int | None
    multiply: Literal["auto", "fast", "strassen", "classical"]
    reduction: Literal["auto", "schoenhage", "householder"]
    rounding: Literal["nearest", "zero", "up", "down", "stochastic"]
    seed: int
    paper: bool
    cutoffs: Mapping[str, int]
    threads: int
    max_memory: int | None
    progress: bool | Progress | None


class Options(KernelOptions, total=False):
    """The keyword arguments of every driver. docs/python.md describes them."""

    digits: int | None
    eps: object
    max_bits: int | None
    method: Literal["auto", "refine", "ql", "dc", "bini-pan"]


class Stage(NamedTuple):
    """How often a stage ran, or the quantity that it tallies, and its time."""

    runs: int
    seconds: float


@dataclass(frozen=True)
class Report:
    """What a call did. Certificates are not counted."""

    method: str
    """The solver that ran last."""
    bits: int
    """The last working precision."""
    flops: int
    """Operations on numbers of that precision."""
    bitops: float
    """Modelled bit operations."""
    counts: dict[str, int]
    """Operations by kind: add, mul, div, sqrt, elementary and integer."""
    stages: dict[str, Stage]


def _choice(name_of: Callable[[int], bytes | None], value: object, what: str) -> int:
    choices = names(name_of)
    if value not in choices:
        raise InputError(f"{what} must be one of {', '.join(choices)}, not {value!r}")
    return choices.index(value)


class Context:
    """An eb_ctx. It serves one call of the package."""

    def __init__(self) -> None:
        self._as_parameter_ = Handle(lib.eb_ctx_free, lib.eb_ctx_new())
        if not self._as_parameter_:
            raise LimitError("there is no memory for a context")
        self._progress: bool | Progress = False
        self._bits = 0

    def configure(self, options: Mapping[str, Any]) -> None:
        """Applies Options, among which `eps` is text and none is None."""
        if sum(goal in options for goal in ("digits", "eps", "bits")) > 1:
            raise InputError("give at most one of digits, eps and bits")
        lib.eb_ctx_set_paper(self, bool(options.get("paper")))
        if "eps" in options:
            self.check(lib.eb_ctx_set_goal_eps_text(self, encode(options["eps"])))
        for name, setter, most in (
            ("digits", lib.eb_ctx_set_goal_digits, 2**62),
            ("bits", lib.eb_ctx_set_goal_bits, 2**62),
            ("max_bits", lib.eb_ctx_set_max_bits, 2**62),
            ("max_memory", lib.eb_ctx_set_max_memory, 2**62),
            ("threads", lib.eb_ctx_set_threads, 2**30),
        ):
            if name in options:
                self.check(setter(self, integer(options[name], name, 0, most)))
        self._bits = int(options.get("bits", 0))
        for name, setter, name_of in (
            ("method", lib.eb_ctx_set_method, lib.eb_method_name),
            ("reduction", lib.eb_ctx_set_reduction, lib.eb_reduction_name),
            ("multiply", lib.eb_ctx_set_multiply, lib.eb_multiply_name),
        ):
            if name in options:
                self.check(setter(self, _choice(name_of, options[name], name)))
        rounding = _choice(lib.eb_rounding_name, options.get("rounding", "nearest"), "rounding")
        seed = integer(options.get("seed", 1), "seed", 0, 2**64 - 1)
        self.check(lib.eb_ctx_set_rounding(self, rounding, seed))
        for name, value in options.get("cutoffs", {}).items():
            self.check(lib.eb_ctx_set_cutoff(self, encode(name), integer(value, "a cutoff")))
        self.check(lib.eb_kernel_check(self))
        self._progress = options.get("progress", False)
        if not isinstance(self._progress, bool) and not callable(self._progress):
            raise TypeError("progress must be True, False or a function of (stage, fraction)")

    def message(self) -> str:
        return str(lib.eb_ctx_message(self).decode(errors="replace"))

    def error(self, status: int) -> Exception:
        return _ERRORS.get(_STATUSES[status], Error)(self.message())

    def check(self, status: int) -> None:
        if status:
            raise self.error(status)

    def run(self, call: Callable[[], int]) -> int:
        """The status of a C call that may be long. `call` holds all that C reads."""
        return _running.run(call, self._as_parameter_, self._progress)

    def report(self) -> Report:
        kinds = names(lib.eb_count_name)
        stages = names(lambda index: lib.eb_ctx_stage_name(self, index))
        return Report(
            method=lib.eb_ctx_used_method(self).decode(),
            bits=lib.eb_ctx_used_bits(self) or self._bits,
            flops=lib.eb_ctx_flops(self),
            bitops=lib.eb_ctx_bitops(self),
            counts={kind: lib.eb_ctx_count(self, index) for index, kind in enumerate(kinds)},
            stages={
                name: Stage(
                    lib.eb_ctx_stage_count(self, name.encode()),
                    lib.eb_ctx_stage_seconds(self, index),
                )
                for index, name in enumerate(stages)
            },
        )
