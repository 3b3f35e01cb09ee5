"""Solvers for the standard problems that the algorithms reduce to."""

import sys
from importlib.util import find_spec

from taut.engines.base import Engine

INSTALL_HINT = "install the HiGHS engine with: pip install highspy"


def find_engine() -> Engine | None:
    """HiGHS as this platform offers it, or None."""
    if sys.platform == "emscripten":
        from taut.engines.wasm import WasmEngine

        return WasmEngine()
    from taut.engines.native import NativeEngine

    return NativeEngine() if find_spec("highspy") else None
