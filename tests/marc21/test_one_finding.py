"""One fault gives one finding, and what a fragment cannot have is not asked of it."""

import pytest

from marclint.marc21.rules.examples import BOOK
from marclint.testing import check_text, fix_text

AUTHORITY = r"""=LDR  00000nz\\a2200000n\\4500
=001  name1
=008  240301n|\azannaabn\\\\\\\\\\|a\aaa\\\\\d
=040  \\$aDLC$beng$erda$cDLC
=100  1\$aOrwin, Nell,$d1968-
=400  1\$aOrwin, Eleanor,$d1968-
=670  \\$aThe salt roads, 2024:$btitle page (Nell Orwin)
"""


def codes(text):
    return [finding.code for finding in check_text(text, select=["MRC0", "MRC3"])]


@pytest.mark.parametrize(
    ("fields", "code"),
    [
        ("=250  \\\\$6880-01$aIzd. 2.\n=880  \\\\$6500-01$aИзд. 2.", "MRC014"),
        ("=250  \\\\$6880-01$aIzd. 2.\n=880  \\\\$6250-02$aИзд. 2.", "MRC014"),
        ("=250  \\\\$6880-1$aIzd. 2.\n=880  \\\\$6250-01$aИзд. 2.", "MRC014"),
        ("=250  \\\\$6880-01$aIzd. 2.\n=880  \\\\$aИзд. 2.", "MRC014"),
        ("=250  \\\\$6$aIzd. 2.", "MRC014"),
        ("=007  sxxxxxxxxxxxxx", "MRC011"),
        ("=007  ", "MRC012"),
        ("=500  \\\\$a Map  on  endpapers. ", "MRC301"),
        ("=520  \\\\$aFrom $ 5 to $Δ 6.", "MRC006"),
    ],
)
def test_one_fault_gives_one_finding(fields, code):
    assert codes(BOOK + fields + "\n") == [code]


def test_a_heading_with_an_undefined_tag_is_not_also_missing():
    assert codes(AUTHORITY.replace("=100", "=103")) == ["MRC002"]


@pytest.mark.parametrize(
    "fragment",
    [
        "=650  \\0$aSalt.\n",
        "=250  \\\\$6880-01$aIzd. 2.\n",
        "=100  1\\$aOrwin, Nell\n=670  \\\\$aThe salt roads, 2024\n",
    ],
)
def test_fields_without_a_leader_need_no_others(fragment):
    assert codes(fragment) == []


def test_the_fix_of_a_series_adds_no_second_830():
    series = "=440  \\0$aEstuary books\n=830  \\0$aEstuary books\n"
    assert fix_text(BOOK + series, unsafe=True).count("=830") == 1
