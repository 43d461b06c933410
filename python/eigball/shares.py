"""One solve as independent shares, for many processes or machines."""

from __future__ import annotations

import os
from typing import TYPE_CHECKING, Any, Literal

from ._context import Options, Report
from ._request import Request
from .arrays import BallMatrix, Spectrum
from .errors import InputError, warn
from .linalg import EighOptions, _ask

if TYPE_CHECKING:
    from typing_extensions import Unpack


def share(
    a: object,
    b: object = None,
    *,
    shard: tuple[int, int] | Literal["auto"],
    parts: str | bytes | os.PathLike[Any],
    eigvals_only: bool = False,
    **options: Unpack[EighOptions],
) -> Report:
    """Solves one share of `eigh(a, b, ...)`, and stores its part in the directory `parts`.

    `shard=(i, n)` is share i, from 0, of n; "auto" takes both from mpirun or Slurm. A finished part
    is kept, as the stage "parts kept" of the report then says. After a NotReachedError the part is
    stored too. `bits` is refused.
    """
    if shard != "auto" and (not isinstance(shard, tuple | list) or len(shard) != 2):
        raise InputError('shard must be a pair (index, count), or "auto"')
    request = _ask("share", a, b, not eigvals_only, dict(options))
    request.path("parts", parts)
    if shard != "auto":
        request.integer("share", shard[0], "shard")
        request.integer("shares", shard[1], "shard")
    result = request.run()
    if "parts replaced" in result.report.stages:
        warn(f"the share has replaced a part of another job in {os.fsdecode(parts)}")
    return result.deliver(result.report)


def merge(
    parts: str | bytes | os.PathLike[Any], *, eigvals_only: bool = False, **options: Unpack[Options]
) -> Spectrum | tuple[Spectrum, BallMatrix]:
    """What `eigh` would return for the shares in the directory `parts`, with the same promises.

    That is `w, v`; or `w`, if the shares have no vectors or with `eigvals_only`. An InputError
    names the parts that are missing, damaged or of another job.
    """
    for name in options.keys() - {"max_memory", "progress", "threads"}:
        raise TypeError(f"unexpected keyword argument {name!r}")
    request = Request("merge", options)
    request.path("parts", parts)
    if eigvals_only:
        request.flag("vectors", False)
    result = request.run()
    values = result.spectrum()
    if result.has_balls("vectors"):
        return result.deliver((values, result.balls("vectors")))
    return result.deliver(values)
