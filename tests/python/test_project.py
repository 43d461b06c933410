"""The examples of the manual, and the files that pip and make distribute."""

import doctest
import re
import subprocess
import sys
import tarfile
import zipfile
from pathlib import Path

import mpmath
import pytest

import eigball
from support import run_python

ROOT = Path(__file__).parents[2]


@pytest.mark.parametrize("page", ["README.md", "docs/python.md", "python/eigball/__init__.py"])
def test_the_examples_print_what_is_shown(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    text = re.sub(r'^(```|""")$', "", (ROOT / page).read_text(encoding="utf-8"), flags=re.MULTILINE)
    examples = doctest.DocTestParser().get_doctest(text, {}, page, page, 0)
    with mpmath.workdps(15):
        outcome = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(examples)
    assert outcome.attempted > 0
    assert outcome.failed == 0
    for plot in re.findall(r'savefig\("(.*?)"', text):
        assert (tmp_path / plot).stat().st_size > 1000


def test_make_dist_lists_every_file_of_the_package_and_its_tests():
    listed = set(re.findall(r"\+= (\S+)", (ROOT / "python/module.am").read_text()))
    paths = [*ROOT.glob("python/**/*.py"), *ROOT.glob("tests/python/*.*")]
    assert {str(path.relative_to(ROOT)) for path in paths} <= listed


def test_a_wheel_from_the_sdist_works_by_itself(tmp_path):
    """The wheel takes the library that is built already."""

    def build(folder, target):
        command = [sys.executable, "-m", "hatchling", "build", "-t", target, "-d", tmp_path]
        subprocess.run(command, cwd=folder, check=True)

    build(ROOT, "sdist")
    with tarfile.open(tmp_path / f"eigball-{eigball.__version__}.tar.gz") as archive:
        archive.extractall(tmp_path, filter="data")
    source = tmp_path / f"eigball-{eigball.__version__}"
    lists = "".join(path.read_text() for path in ROOT.glob("src/**/module.am"))
    needed = [
        "bootstrap",
        "configure.ac",
        "Makefile.am",
        *re.findall(r"SOURCES \+= (src/\S+)", lists),
    ]
    assert [name for name in needed if not (source / name).exists()] == []
    assert not (source / "build").exists()

    build(source, "wheel")
    (wheel,) = tmp_path.glob("eigball-*-py3-none-linux_*.whl")
    with zipfile.ZipFile(wheel) as archive:
        archive.extractall(tmp_path / "site")
    code = """
        import os, sys
        del os.environ["EIGBALL_LIBRARY"]
        sys.path.insert(0, sys.argv[1])
        import eigball
        loaded = open("/proc/self/maps").read()
        print(eigball.eigvalsh([[7]]), sys.argv[1] + "/eigball/libeigball.so" in loaded)
    """
    assert run_python(code, tmp_path / "site") == "[7] True"
    assert (tmp_path / "site/eigball/py.typed").exists()
