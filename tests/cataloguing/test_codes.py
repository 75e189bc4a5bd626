from typing import get_args

import pytest

from marclint.cataloguing.codes import ListName, code_list, read_lines, read_table


@pytest.mark.parametrize("name", get_args(ListName))
def test_every_replacement_is_a_current_code(name):
    codes = code_list(name)
    assert codes
    assert not [c for c in codes.values() if c.replacement and codes[c.replacement].obsolete]


def test_an_obsolete_code():
    code = code_list("relators")["clb"]
    assert (code.obsolete, code.replacement) == (True, "ctb")


def test_readers_skip_comments_and_pad_rows(tmp_path):
    path = tmp_path / "table.tsv"
    path.write_text("# why\nsign\tword\n\n#\tnúmero\n&\n", encoding="utf-8")
    assert read_lines(path) == ["sign\tword", "#\tnúmero", "&"]
    assert read_table(path) == [{"sign": "#", "word": "número"}, {"sign": "&", "word": ""}]
