"""The rules of autosave, on real storage. test_sharing.py shows them at work in the interface."""

import pytest

START = """() => {
    window.problems = [];
    window.shelf = new probe.Autosave((message) => problems.push(message));
    window.draw = (name, extras = null) => shelf.save({ taut: 1, name, vertices: [], edges: [] }, extras);
    window.names = () => shelf.list().map((drawing) => drawing.instance.name).sort();
    return shelf.restore()?.instance.name;
}"""


@pytest.fixture
def tab(profile, site):
    def open_tab(restores=None):
        page = profile.new_page()
        page.goto(site + "probe.html")
        assert page.evaluate(START) == restores
        return page

    return open_tab


def test_a_tab_keeps_one_entry_through_edits_and_reloads(tab):
    page = tab()
    page.evaluate("draw('first'); shelf.flush(); draw('second')")
    page.reload()
    assert page.evaluate(START) == "second"
    assert page.evaluate("draw('third'); names()") == ["third"]


def test_two_tabs_never_overwrite_each_other(tab):
    one = tab()
    one.evaluate("draw('house'); shelf.flush()")
    two = tab(restores="house")
    assert two.evaluate("draw('house', { solved: true }); names()") == ["house"]
    assert two.evaluate("draw('barn'); names()") == ["barn", "house"]
    one.wait_for_function("names().length === 2")
    assert one.evaluate("draw('villa'); names()") == ["barn", "villa"]
    two.reload()
    assert two.evaluate(START) == "barn"


def test_a_duplicated_tab_does_not_overwrite_its_twin(tab):
    one = tab()
    one.evaluate("draw('house'); shelf.flush()")
    with one.expect_popup() as opened:
        one.evaluate("void open(location.href)")
    two = opened.value
    two.wait_for_function("window.probe")
    assert two.evaluate(START) == "house"
    one.evaluate("draw('villa'); shelf.flush()")
    two.wait_for_function("names()[0] === 'villa'")
    assert two.evaluate("draw('barn'); names()") == ["barn", "villa"]


def test_opening_something_else_starts_another_entry(tab):
    assert tab().evaluate("draw('mine'); shelf.detach(); draw('edited link'); names()") == ["edited link", "mine"]


def test_entries_that_are_damaged_or_newer_are_left_alone(tab):
    page = tab()
    strange = {
        "taut:drawing:a": "{",
        "taut:drawing:b": '{"taut":2,"saved":1}',
        "taut:drawing:c": '{"taut":1,"saved":1}',
    }
    page.evaluate("entries => { Object.assign(localStorage, entries) }", strange)
    assert page.evaluate(START) is None
    assert page.evaluate("draw('new'); names()") == ["new"]
    assert strange.items() <= page.evaluate("({ ...localStorage })").items()


def test_full_storage_is_reported_once_and_costs_no_earlier_save(tab):
    page = tab()
    page.evaluate("draw('small'); shelf.flush(); for (const c of 'ab') { draw(c.repeat(2e7)); shelf.flush() }")
    [problem] = page.evaluate("problems")
    assert "storage is full" in problem
    assert page.evaluate("names()") == ["small"]
    assert page.evaluate("draw('small again'); names()") == ["small again"]
