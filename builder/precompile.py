"""Replace the sources in a wheel or a zipped library by bytecode.

Bytecode suits one version of Python, so web/tools/precompile.mjs runs this file in Pyodide itself.
"""

import base64
import hashlib
import importlib.util
import marshal
import re
import sys
import warnings
import zipfile
from pathlib import Path

_TAG = f"cp{sys.version_info.major}{sys.version_info.minor}-none-any"
# The flags of a .pyc that is never compared with its source (PEP 552).
_UNCHECKED = (1).to_bytes(4, "little")
# Tests, and the large parts of the standard library that serve terminals, test runs, mail and servers.
_UNUSED = re.compile(
    r".*/tests/|(_pyrepl|pdb|pydoc|doctest|unittest|mailbox|imaplib|smtplib|ftplib|wsgiref|xmlrpc|http/server)[./]"
)


def precompile(source: str, folder: str, optimize: int) -> str:
    """Write the compiled archive into a folder, and return its name."""
    with zipfile.ZipFile(source) as archive:
        names = [name for name in archive.namelist() if not name.endswith("/") and not _UNUSED.match(name)]
        files = dict(_compiled(name, archive.read(name), optimize) for name in names)
    target = Path(folder, Path(source).name)
    if target.suffix == ".whl":
        _describe_wheel(files)
        target = target.with_name("-".join([*target.name.split("-")[:2], _TAG]) + ".whl")
    with zipfile.ZipFile(target, "w") as archive:
        for name, data in files.items():
            # A bare ZipInfo has a fixed date, so the same sources give the same bytes, and stay in visitors' caches.
            archive.writestr(zipfile.ZipInfo(name), data, zipfile.ZIP_DEFLATED)
    return target.name


def _compiled(name: str, data: bytes, optimize: int) -> tuple[str, bytes]:
    if not name.endswith(".py"):
        return name, data
    with warnings.catch_warnings(action="ignore"):
        code = compile(data, name, "exec", dont_inherit=True, optimize=optimize)
    header = importlib.util.MAGIC_NUMBER + _UNCHECKED + importlib.util.source_hash(data)
    return f"{name}c", header + marshal.dumps(code)


def _describe_wheel(files: dict[str, bytes]) -> None:
    [record] = [name for name in files if name.endswith(".dist-info/RECORD")]
    wheel = record.removesuffix("RECORD") + "WHEEL"
    kept = [line for line in files[wheel].decode().splitlines() if line and not line.startswith("Tag:")]
    files[wheel] = "\n".join([*kept, f"Tag: {_TAG}", ""]).encode()
    del files[record]
    rows = [f"{name},sha256={_fingerprint(data)},{len(data)}" for name, data in files.items()]
    files[record] = "\n".join([*rows, f"{record},,", ""]).encode()


def _fingerprint(data: bytes) -> str:
    return base64.urlsafe_b64encode(hashlib.sha256(data).digest()).decode().rstrip("=")
