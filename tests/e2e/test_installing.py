"""Taut as a user installs it: outside the checkout, from a wheel or a git URL. pip fetches the dependencies."""

import json
import os
import shutil
import subprocess
import sys
import venv

import pytest

from builder.environment import SCRIPTS
from builder.runtime import build_wheel
from support import ROOT


def run(*command, cwd, stdin=None):
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    done = subprocess.run(command, cwd=cwd, input=stdin, env=environment, capture_output=True, encoding="utf-8")
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def install_and_solve(requirement, folder, example):
    venv.create(folder / "env", symlinks=os.name != "nt")
    scripts = folder / "env" / SCRIPTS.name
    pins = [f"--constraint={ROOT / 'requirements' / name}" for name in ("build.txt", "test.txt")]
    run(
        sys.executable,
        "-m",
        "pip",
        "--python",
        folder / "env",
        "install",
        "--no-compile",
        *pins,
        requirement,
        cwd=folder,
    )
    instance = run(scripts / "taut", "example", example, cwd=folder)
    limit = "600" if "exact" in requirement else "1"
    return json.loads(run(scripts / "taut", "solve", "-", "--json", "--time-limit", limit, cwd=folder, stdin=instance))


def test_the_wheel_alone_threads_without_an_engine(tmp_path):
    result = install_and_solve(str(build_wheel(tmp_path)), tmp_path, "icosahedron")
    assert result["lower_bound"] <= 3600 <= result["cost"]
    assert not list((tmp_path / "env").rglob("highspy"))


@pytest.mark.skipif(not shutil.which("git"), reason="git is not installed")
def test_a_git_url_with_the_exact_extra_proves_an_optimum(tmp_path):
    # A repository of the working tree, so that uncommitted changes are tested too.
    repository = tmp_path / "repository"
    shutil.copytree(ROOT / "py", repository / "py")
    for name in ("pyproject.toml", "README.md", "LICENSE", ".gitignore"):
        shutil.copy(ROOT / name, repository)
    git = ("git", "-c", "user.name=test", "-c", "user.email=test@example.org", "-c", "commit.gpgsign=false")
    for arguments in (["init"], ["add", "."], ["commit", "--message=Test"]):
        run(*git, *arguments, cwd=repository)
    url = repository.as_uri().replace("file://", "git+file://localhost")
    result = install_and_solve(f"taut[exact] @ {url}", tmp_path, "icosahedron")
    assert (result["status"], result["cost"]) == ("optimal", 3600)
