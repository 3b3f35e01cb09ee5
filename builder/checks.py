"""Lint, type-check and test."""

import functools
import subprocess
import sys
from collections.abc import Callable

from builder.browser import ensure_chromium
from builder.common import NODE_MODULES, ROOT, BuildError, run, say
from builder.environment import node


def lint() -> int:
    """Run every check, even after one has failed, and return the exit status."""
    python = functools.partial(run, sys.executable, "-m")
    tsc = functools.partial(node, NODE_MODULES / "typescript" / "bin" / "tsc")
    biome = functools.partial(node, NODE_MODULES / "@biomejs" / "biome" / "bin" / "biome")
    checks: dict[str, Callable[[], str]] = {
        "ruff check": lambda: python("ruff", "check"),
        "ruff format": lambda: python("ruff", "format", "--check"),
        "mypy": lambda: python("mypy"),
        "biome": lambda: biome("check", "--error-on-warnings", "."),
        "tsc": lambda: tsc() + tsc("--project", "src/offline"),
    }
    status = 0
    for name, check in checks.items():
        try:
            check()
            say(f"{name}: ok")
        except BuildError as error:
            say(f"{name}: {error}")
            status = 1
    return status


def test(pytest_arguments: list[str]) -> int:
    ensure_chromium()
    linted = lint()
    tested = subprocess.call([sys.executable, "-m", "pytest", *pytest_arguments], cwd=ROOT)
    if linted:
        say("Linting or type-checking failed: see above the tests.")
    return tested or linted
