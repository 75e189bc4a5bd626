"""A fix keeps a field and its 880 linked, and is safe only if they still agree."""

import pytest
from engine.custom_rules import offer_once, on
from formats.reading import mrk

from marclint import RemoveField, SetIndicators, SetSubfield, SetSubfields, SetTag


def title(indicators="14", link="880-01", text="Voina"):
    return f"=245  {indicators}$6{link}$a{text}"


def cyrillic(indicators="14", link="245-01/(N", text="Война"):
    return f"=880  {indicators}$6{link}$a{text}"


PAIR = mrk(title(), cyrillic())


@pytest.mark.parametrize("tag", ["245", "880"])
@pytest.mark.parametrize("new", ["04", "10", "00", "25"])
def test_new_indicators_go_to_both_fields(rules, fix, tag, new):
    offer_once(rules, tag, SetIndicators(*new))
    assert fix(PAIR).data == mrk(title(new), cyrillic(new))


@pytest.mark.parametrize(
    ("theirs", "expected"),
    [
        pytest.param("10", "00", id="its own count of nonfiling characters"),
        pytest.param("04", "04", id="already right"),
    ],
)
def test_the_partner_keeps_the_indicator_that_the_fix_leaves(rules, fix, theirs, expected):
    offer_once(rules, "245", SetIndicators("0"))
    assert fix(mrk(title(), cyrillic(theirs))).data == mrk(title("04"), cyrillic(expected))


def test_a_partner_that_is_already_right_is_not_listed_as_changed(rules, fix):
    offer_once(rules, "245", SetIndicators("0"), safe=False)
    (finding,) = fix(mrk(title(), cyrillic("04"))).left
    assert finding["fix"]["changes"] == [{"before": title(), "after": title("04")}]


@pytest.mark.parametrize("new", ["0", "9"])
def test_a_partner_with_a_third_value_keeps_it_and_makes_the_fix_unsafe(rules, fix, new):
    offer_once(rules, "245", SetIndicators(second=new))
    content = mrk(title(), cyrillic("12"))
    assert fix(content).data == content
    assert fix(content, "--unsafe-fixes").data == mrk(title(f"1{new}"), cyrillic("12"))


@pytest.mark.parametrize("text", ["Mir", "Zima"])
def test_new_text_is_unsafe_and_leaves_the_partner_alone(rules, fix, text):
    offer_once(rules, "245", SetSubfield(1, text), SetIndicators("0"))
    assert fix(PAIR).data == PAIR
    assert fix(PAIR, "--unsafe-fixes").data == mrk(title("04", text=text), cyrillic())


def test_trusting_a_rule_does_not_make_its_fix_safe_beside_an_880(rules, fix, tmp_path):
    offer_once(rules, "245", SetSubfield(1, "Mir"), safe=False)
    (tmp_path / "marclint.toml").write_text('trusted-fixes = ["TST001"]')
    assert fix(PAIR).data == PAIR


def test_every_partner_of_a_field_gets_the_new_indicators(rules, fix):
    offer_once(rules, "245", SetIndicators("0"), on("880", SetIndicators("0", "0")))
    greek = {"link": "245-01/(S", "text": "Πόλεμος"}
    fixed = fix(mrk(title(), cyrillic(), cyrillic(**greek)))
    assert fixed.data == mrk(title("04"), cyrillic("00"), cyrillic("04", **greek))


@pytest.mark.parametrize(
    ("link", "back"),
    [("880-01", "245-1"), ("880-1", "245-001"), (" 880-01", " 245-01"), ("880-10", "245-10/(3/r")],
)
def test_links_are_read_loosely(rules, fix, link, back):
    offer_once(rules, "245", SetIndicators("0"))
    fixed = fix(mrk(title(link=link), cyrillic(link=back)))
    assert fixed.data == mrk(title("04", link), cyrillic("04", back))


@pytest.mark.parametrize(
    ("link", "other"),
    [
        ("880-02", cyrillic(link="245-01")),
        ("880-02", cyrillic(link="245-03")),
        ("880-01", cyrillic(link="245-10")),
        ("880-01", cyrillic(link="100-01")),
        ("880-01", cyrillic(link="246-01")),
        ("880-00", cyrillic(link="245-00")),
        ("880-01", "=880  14$aВойна"),
        ("none", cyrillic()),
        ("880-01", "=740  14$6245-01$aВойна\n=880  14$aВойна"),
        ("880-01", "=940  14$6245-01$aВойна\n=880  14$aВойна"),
    ],
)
def test_a_field_that_is_not_the_partner_does_not_hold_up_a_fix(rules, fix, link, other):
    offer_once(rules, "245", SetSubfield(1, "Mir"), SetIndicators("0"))
    assert fix(mrk(title(link=link), other)).data == mrk(title("04", link, "Mir"), other)


@pytest.mark.parametrize(
    ("tag", "edits"),
    [
        pytest.param("245", [RemoveField()], id="the field is removed"),
        pytest.param("880", [RemoveField()], id="the 880 is removed"),
        pytest.param("245", [SetTag("240")], id="a lower tag"),
        pytest.param("245", [SetTag("246")], id="a higher tag"),
        pytest.param("245", [SetSubfields([("a", "Voina")])], id="the link is removed"),
        pytest.param("245", [SetSubfield(0, "880-02")], id="the link gets another number"),
        pytest.param("880", [SetSubfield(0, "246-01")], id="the link names another tag"),
        pytest.param(
            "245", [RemoveField(), on("880", SetIndicators("0"))], id="one goes, one is edited"
        ),
        pytest.param(
            "245", [SetTag("246"), on("880", SetIndicators("3"))], id="one moves, one is edited"
        ),
    ],
)
def test_a_fix_that_would_break_the_link_is_not_offered(rules, fix, tag, edits):
    offer_once(rules, tag, *edits)
    fixed = fix(PAIR, "--unsafe-fixes")
    assert (fixed.data, [finding["fix"] for finding in fixed.left]) == (PAIR, [None])


@pytest.mark.parametrize(
    ("edits", "expected"),
    [
        pytest.param([RemoveField(), on("880", RemoveField())], [], id="both are removed"),
        pytest.param(
            [SetSubfields([("a", "Voina")]), on("880", RemoveField())],
            ["=245  14$aVoina"],
            id="the 880 and the link to it are removed",
        ),
        pytest.param(
            [RemoveField(), on("880", SetSubfield(0, "245-00"))],
            [cyrillic(link="245-00")],
            id="the 880 says that it has no partner",
        ),
        pytest.param(
            [SetTag("246"), on("880", SetSubfield(0, "246-01"))],
            [title().replace("=245", "=246"), cyrillic(link="246-01")],
            id="the link follows a new tag",
        ),
        pytest.param(
            [SetSubfield(0, "880-02"), on("880", SetSubfield(0, "245-02"))],
            [title(link="880-02"), cyrillic(link="245-02")],
            id="both get a new number",
        ),
    ],
)
def test_a_fix_may_deal_with_both_fields_itself(rules, fix, edits, expected):
    offer_once(rules, "245", *edits, safe=False)
    assert fix(mrk("=001  one", title(), cyrillic()), "--unsafe-fixes").data == mrk(
        "=001  one", *expected
    )
