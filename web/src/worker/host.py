"""Runs `taut.bridge` in a worker, installing a wheel of the site at the moment when Python first needs it."""

import gc
import sys
from collections.abc import Callable
from importlib import import_module

_waiting: dict[str, str] = {}
"""The address of the wheel behind each top-level module that is not installed yet."""
_needed: list[str] = []


class _WheelNeeded(BaseException):
    """An import cannot wait for a download, so it ends the request. No `except Exception` may get in the way."""


class _Finder:
    def find_spec(self, name: str, path: object = None, target: object = None) -> None:
        if name in _waiting:
            raise _WheelNeeded(name)


async def _install(url: str) -> None:
    await import_module("micropip").install(url, deps=False)


async def start(taut: str, on_demand: dict[str, str]) -> None:
    # Start-up makes many objects that last and next to no garbage, so collecting would be wasted on it.
    gc.disable()
    await _install(taut)
    _waiting.update(on_demand)
    sys.meta_path.append(_Finder())
    # A spare worker then has little left to do when its solve arrives.
    import_module("taut.bridge.solving")
    gc.freeze()
    gc.enable()


def answer(request: str, emit: Callable[[str], None]) -> str | None:
    """Return the reply, or None if the request should be made again after `provide`."""
    from taut.bridge import call

    try:
        return call(request, emit)
    except _WheelNeeded as needed:
        _needed.append(needed.args[0])
        return None


async def provide() -> None:
    url = _waiting[_needed.pop()]
    await _install(url)
    for name in [name for name, wheel in _waiting.items() if wheel == url]:
        del _waiting[name]
