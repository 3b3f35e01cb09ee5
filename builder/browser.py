"""Find or install the browsers that the tests drive."""

import os
import shutil
import sys
from pathlib import Path

from builder.common import BuildError, run, say

_CHROMIUM = (
    "chromium",
    "chromium-browser",
    "google-chrome",
    "google-chrome-stable",
    "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
    r"C:\Program Files\Google\Chrome\Application\chrome.exe",
    r"C:\Program Files (x86)\Microsoft\Edge\Application\msedge.exe",
)
_FIREFOX = (
    "firefox-esr",
    "firefox",
    "/Applications/Firefox.app/Contents/MacOS/firefox",
    r"C:\Program Files\Mozilla Firefox\firefox.exe",
)


def find_chromium() -> str | None:
    """Return the browser's path, or None to leave the choice to Playwright."""
    return _find("TAUT_CHROMIUM", _CHROMIUM)


def find_firefox() -> str | None:
    return _find("TAUT_FIREFOX", _FIREFOX)


def ensure_chromium() -> None:
    if find_chromium():
        return
    say("No Chromium found: asking Playwright for one")
    try:
        run(sys.executable, "-m", "playwright", "install", "--only-shell", "chromium")
    except BuildError as error:
        if not (hasattr(os, "geteuid") and os.geteuid() == 0 and shutil.which("apt-get")):
            raise BuildError(f"{error}\nInstall Chromium or Chrome, or set TAUT_CHROMIUM to its path.") from error
        say("The download failed: installing the system's chromium package")
        run("apt-get", "update")
        run("env", "DEBIAN_FRONTEND=noninteractive", "apt-get", "install", "--yes", "chromium", "fonts-dejavu-core")


def _find(setting: str, usual: tuple[str, ...]) -> str | None:
    if chosen := os.environ.get(setting):
        found = shutil.which(Path(chosen).expanduser().as_posix())
        if not found:
            raise BuildError(f"{setting} is {chosen}, which is not a program.")
        return found
    return next(filter(None, map(shutil.which, usual)), None)
