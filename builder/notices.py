"""Gather the licences of all that the site carries."""

import json
import re
import sysconfig
import zipfile
from collections.abc import Iterator
from pathlib import Path

from builder.common import ROOT, BuildError

_LICENCE = re.compile(r"(licen[cs]e|copying|notice)", re.IGNORECASE)


def collect(npm_packages: list[Path], wheels: list[Path]) -> str:
    summary = (ROOT / "NOTICES.md").read_text(encoding="utf-8")
    texts = [("Taut", (ROOT / "LICENSE").read_text(encoding="utf-8")), *_python()]
    for package in npm_packages:
        texts += _of_npm_package(package, summary)
    for wheel in wheels:
        texts += _of_wheel(wheel, summary)
    return summary + "".join(f"\n\n{'=' * 79}\n{title}\n{'=' * 79}\n\n{text.strip()}\n" for title, text in texts)


def _python() -> Iterator[tuple[str, str]]:
    """Pyodide's package has no copy of Python's licence, but the Python that runs the build has."""
    library = Path(sysconfig.get_path("stdlib"))
    for path in (library / "LICENSE.txt", library.parent / "LICENSE.txt"):
        if path.is_file():
            yield "Python", path.read_text(encoding="utf-8", errors="replace")
            return


def _of_npm_package(folder: Path, summary: str) -> list[tuple[str, str]]:
    about = json.loads((folder / "package.json").read_text(encoding="utf-8"))
    files = sorted(path for path in folder.iterdir() if _LICENCE.match(path.name))
    return _titled(about["name"], about["version"], [path.read_bytes() for path in files], summary)


def _of_wheel(wheel: Path, summary: str) -> list[tuple[str, str]]:
    with zipfile.ZipFile(wheel) as archive:
        texts = [archive.read(name) for name in archive.namelist() if _LICENCE.match(name.rpartition("/")[2])]
    name, version = wheel.name.split("-")[:2]
    return _titled(name, version, texts, summary)


def _titled(name: str, version: str, texts: list[bytes], summary: str) -> list[tuple[str, str]]:
    if not texts and name.lower() not in summary.lower():
        raise BuildError(f"{name} is part of the site but comes with no licence file. Describe it in NOTICES.md.")
    return [(f"{name} {version}", text.decode(errors="replace")) for text in texts]
