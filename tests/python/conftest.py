import mpmath
import pytest


@pytest.fixture(autouse=True)
def _references_have_150_digits():
    with mpmath.workdps(150):
        yield


def pytest_terminal_summary(terminalreporter):
    """Ends the log with the lines that .ci/tally reads."""
    passed, failed, errors, skipped = (
        terminalreporter.stats.get(kind, []) for kind in ("passed", "failed", "error", "skipped")
    )
    for report in skipped:
        reason = report.longrepr[2].removeprefix("Skipped: ")
        terminalreporter.write_line(f"skipped: {report.nodeid.replace(' ', '')}: {reason}")
    checks = len(passed) + len(failed) + len(errors)
    terminalreporter.write_line(
        f"{100 * len(passed) // max(checks, 1)}%: "
        f"Checks: {checks}, Failures: {len(failed)}, Errors: {len(errors)}"
    )
