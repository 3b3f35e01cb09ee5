"""Solve the example that the page draws before Python has loaded, and write it to the file named as argument."""

import json
import sys
from pathlib import Path
from typing import Any

EXAMPLE = "truncated-icosahedron"


def _ask(op: str, **args: object) -> Any:
    from taut.bridge import call

    reply = json.loads(call(json.dumps({"op": op, "args": args}), lambda _progress: None))
    if "error" in reply:
        sys.exit(reply["error"]["message"])
    return reply["ok"]


def main(target: Path) -> None:
    result = _ask("solve", instance=_ask("example", name=EXAMPLE), variant="any", time_limit=10)
    # The same sources should give the same release.
    del result["seconds"]
    target.write_text(json.dumps({"example": EXAMPLE, "result": result}), encoding="utf-8")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
