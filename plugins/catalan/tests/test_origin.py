import pytest

from marclint import Context, Settings
from marclint.model.raw import RawRecord
from marclint_catalan import conventions, is_bc, is_catalan, is_rda


def record(*lines):
    bodies = [line[4:].replace("$", "\x1f").replace("#", " ") for line in lines]
    raw = RawRecord("00000nam", [line[:3] for line in lines], bodies)
    return Context(raw, Settings(), "mrk")


@pytest.mark.parametrize(
    "line",
    [
        "040 ##$aDLC$bcat",
        "040 ##$aES-BaUB",
        "040 ##$aDLC$cES-BaBC",
        "008 090815s2001####spc",
        "650 #7$aPorts$2lemac",
        "655 #7$aCartells$2tgfc.",
        "337 ##$asense mediació",
        "338 ##$aDisc a\u0300udio",
    ],
)
def test_signs_of_catalan(line):
    assert is_catalan(record(line))


@pytest.mark.parametrize(
    "lines",
    [
        [],
        ["040 ##$aES-BaBC$bspa", "650 #7$aPorts$2lemac"],
        ["040 ##$aDLC$dES-BaBC"],
        ["008 090815s2001####sp############000#0#cat#d"],
        ["500 ##$aSubjects from lemac"],
        ["336 ##$atext", "336 ##$amúsica notada", "338 ##$avideodisc"],
    ],
)
def test_no_signs_of_catalan(lines):
    assert not is_catalan(record(*lines))


@pytest.mark.parametrize(
    ("source", "bc", "rda"),
    [
        ("$aES-BaBC", True, False),
        ("$aES-BaUB$ebcrda", True, True),
        ("$aES-BaUB$eRDA.$dES-BaBC", False, True),
        ("$aDLC$edacs", False, False),
    ],
)
def test_agency_and_rules(source, bc, rda):
    ctx = record(f"040 ##{source}")
    assert (is_bc(ctx), is_rda(ctx)) == (bc, rda)


def test_conventions_keep_their_order():
    assert conventions(record("040 ##$ebcrda$erda")) == ("bcrda", "rda")
