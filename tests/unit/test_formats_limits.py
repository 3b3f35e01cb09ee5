"""Files past the limits are refused by name, and files just inside them are read."""

import pytest

from format_files import opened, size
from large_files import GROWING, LARGE_AND_PAST, SMALL_BUT_PAST, sheet
from taut import InputError, limits


@pytest.mark.parametrize("name", [*SMALL_BUT_PAST, "huge.obj"])
def test_a_file_past_a_limit_is_refused(name):
    words, make = (SMALL_BUT_PAST | LARGE_AND_PAST)[name]
    with pytest.raises(InputError, match=f"^{name}.*{words}.*"):
        opened(make(), name)


@pytest.mark.parametrize("name", GROWING)
def test_the_limit_on_edges_counts_tubes_after_clean_up(name, monkeypatch):
    grid = sheet(500)
    monkeypatch.setattr(limits, "MAX_EDGES", len(grid.edges))
    assert size(opened(GROWING[name](grid), name)) == (len(grid.points), len(grid.edges))
    monkeypatch.setattr(limits, "MAX_EDGES", len(grid.edges) - 1)
    with pytest.raises(InputError, match=f"limit (is|of) {len(grid.edges) - 1}"):
        opened(GROWING[name](grid), name)


@pytest.mark.parametrize(
    "nested",
    [
        lambda n: '{"nodes": [], "links": [[1, 2]], "a": ' + "[" * (n - 1) + "]" * (n - 1) + "}",
        lambda n: "<svg>" + "<g>" * (n - 2) + '<line x2="1"/>' + "</g>" * (n - 2) + "</svg>",
        lambda n: "graph [ edge [ source 1 target 2 ] " + "a [ " * (n - 1) + "]" * n,
        lambda n: "graph " + "{" * n + "a -- b" + "}" * n,
    ],
)
def test_nesting_is_allowed_up_to_its_limit(nested):
    assert size(opened(nested(100))) == (2, 1)
    with pytest.raises(InputError, match="limit of 100"):
        opened(nested(101))
