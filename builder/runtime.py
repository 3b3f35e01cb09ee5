"""What the page's workers load: Pyodide, the wheels and HiGHS, with all Python compiled ahead of time."""

import hashlib
import json
import shutil
import sys
import tempfile
import zipfile
from pathlib import Path
from typing import Any

from builder.common import NODE_MODULES, REQUIREMENTS, ROOT, WEB, cached, digest, files_in, run, say
from builder.environment import node, pip

PYODIDE = NODE_MODULES / "pyodide"
STDLIB = "python_stdlib.zip"
_COMPILER = [WEB / "tools" / "precompile.mjs", ROOT / "builder" / "precompile.py", PYODIDE / "package.json"]


def package_sources() -> list[Path]:
    return [*files_in(ROOT / "py" / "taut"), ROOT / "pyproject.toml"]


def downloaded_wheels() -> list[Path]:
    pins = REQUIREMENTS / "page.txt"
    version = ".".join(_stock_lock()["info"]["python"].split(".")[:2])

    def download(folder: Path) -> None:
        say("Downloading requirements/page.txt")
        pure = ("--platform", "any", "--only-binary=:all:", "--no-deps")
        pip("download", "--python-version", version, *pure, "--requirement", pins, "--dest", folder)

    return files_in(cached("downloads", [pins, PYODIDE / "package.json"], download))


def build_wheel(folder: Path) -> Path:
    """Build the package's ordinary wheel. `python -m build` is shadowed by build.py, so this calls the backend."""
    run(sys.executable, "-m", "hatchling", "build", "--target", "wheel", "--directory", folder)
    return next(folder.glob("taut-*.whl"))


def write_lock(folder: Path, micropip: Path) -> None:
    """List micropip alone, so that Pyodide has no reason to ask another host for anything."""
    lock = _stock_lock()
    entry = lock["packages"]["micropip"]
    entry |= {"file_name": micropip.name, "sha256": hashlib.sha256(micropip.read_bytes()).hexdigest()}
    lock["packages"] = {"micropip": entry}
    (folder / "pyodide-lock.json").write_text(json.dumps(lock), encoding="utf-8")


def install(site: Path) -> dict[str, Any]:
    """Copy the runtime into a site, and describe it for the worker (`taut:runtime` in web/src/generated.d.ts)."""
    libraries = cached("libraries", [*downloaded_wheels(), *_COMPILER, Path(__file__)], _compile_libraries)
    ours = cached("wheel", [*package_sources(), *_COMPILER], lambda folder: _compile_ours(folder, libraries))

    def publish(*files: Path) -> list[str]:
        # A folder named by its contents can be cached for ever, and a wheel has to keep its own name.
        folder = site / "runtime" / digest(files)
        folder.mkdir(parents=True)
        return [Path(shutil.copyfile(file, folder / file.name)).relative_to(site).as_posix() for file in files]

    def sized(path: str) -> dict[str, object]:
        return {"path": path, "bytes": (site / path).stat().st_size}

    pyodide = publish(*files_in(libraries / "pyodide"))
    [highs] = publish(NODE_MODULES / "highs" / "build" / "highs.wasm")
    [taut] = publish(*files_in(ours))
    on_demand: dict[str, str] = {}
    for wheel in sorted(libraries.glob("*.whl")):
        on_demand |= dict.fromkeys(_top_level_modules(wheel), *publish(wheel))
    fetched = [path for path in (*pyodide, taut) if not path.endswith(".js")]
    return {
        "pyodide": pyodide[0].rpartition("/")[0] + "/",
        "highs": sized(highs),
        "taut": taut,
        "onDemand": on_demand,
        "startUp": [sized(path) for path in fetched],
    }


def _compile_libraries(folder: Path) -> None:
    wheels = downloaded_wheels()
    say("Compiling Python's standard library for the page")
    _precompile([PYODIDE / STDLIB, *wheels], folder, stdlib=PYODIDE / STDLIB, optimize=2)
    core = folder / "pyodide"
    core.mkdir()
    (folder / STDLIB).rename(core / STDLIB)
    [micropip] = folder.glob("micropip-*.whl")
    write_lock(core, micropip.rename(core / micropip.name))
    shutil.copyfile(PYODIDE / "pyodide.asm.wasm", core / "pyodide.asm.wasm")
    # Some hosts do not know that .mjs is JavaScript, and a browser then refuses it.
    shutil.copyfile(PYODIDE / "pyodide.asm.mjs", core / "pyodide.asm.js")


def _compile_ours(folder: Path, libraries: Path) -> None:
    with tempfile.TemporaryDirectory() as scratch:
        _precompile([build_wheel(Path(scratch))], folder, stdlib=libraries / "pyodide" / STDLIB, optimize=0)


def _precompile(archives: list[Path], folder: Path, *, stdlib: Path, optimize: int) -> None:
    job = {"archives": archives, "out": folder, "stdlib": stdlib, "optimize": optimize, "script": _COMPILER[1]}
    node(_COMPILER[0], stdin=json.dumps(job, default=str))


def _top_level_modules(wheel: Path) -> list[str]:
    with zipfile.ZipFile(wheel) as archive:
        names = {name.split("/")[0].removesuffix(".pyc") for name in archive.namelist()}
    return sorted(name for name in names if name.isidentifier())


def _stock_lock() -> Any:
    return json.loads((PYODIDE / "pyodide-lock.json").read_text(encoding="utf-8"))
