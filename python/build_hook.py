"""Builds the C library for a wheel, by the project's own configure and make."""

from __future__ import annotations

import os
import shutil
import subprocess
import sysconfig
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


def build_library(root: Path) -> Path:
    """CC, CFLAGS, CPPFLAGS and LDFLAGS reach configure through the environment."""
    build = root / "build-wheel"
    shutil.rmtree(build, ignore_errors=True)  # objects do not depend on their flags
    build.mkdir()
    environment = {"CFLAGS": "-O2", **os.environ}
    for folder, command in (
        (root, ["sh", "bootstrap", "--no-install", "--no-build"]),
        (build, ["sh", "../configure", "--quiet", "--disable-static"]),
        (build, ["make", "-s", f"-j{len(os.sched_getaffinity(0))}", "libeigball.la"]),
    ):
        if subprocess.run(command, cwd=folder, env=environment, check=False).returncode != 0:
            raise SystemExit(
                f"eigball: `{' '.join(command)}` failed. ./bootstrap --no-build installs what the "
                "C library needs, or names it."
            )
    return build / ".libs" / "libeigball.so"


class LibraryHook(BuildHookInterface):
    """Puts the library into the package. EIGBALL_LIBRARY names one that is built already."""

    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        root = Path(self.root)
        library = Path(os.environ.get("EIGBALL_LIBRARY") or build_library(root)).resolve()
        if version == "editable":
            linked = root / "python" / "eigball" / "libeigball.so"
            linked.unlink(missing_ok=True)
            linked.symlink_to(library)
        else:
            build_data["force_include"][str(library)] = "eigball/libeigball.so"
        # The package reaches the library through ctypes, so one wheel serves every Python.
        platform = sysconfig.get_platform().replace("-", "_").replace(".", "_")
        build_data["tag"] = f"py3-none-{platform}"
        build_data["pure_python"] = False
