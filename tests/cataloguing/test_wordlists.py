import pytest
from sample_records import write

from marclint.cataloguing.wordlists import WordLists


@pytest.fixture
def lists(tmp_path):
    text = "# A comment\n[bands]\nCobla, Orquestra de cambra\nOrquestra, quartet*\n[other]\nx\n"
    return WordLists(write(tmp_path / "words.txt", text))


def test_entries_are_compared_as_whole_folded_words(lists):
    assert lists["bands"] == {"cobla", "orquestra", "orquestra de cambra", "quartet"}
    assert lists.written("other") == ["x"]
    assert lists.mentions("La COBLA Sant Jordi", "bands")
    assert lists.mentions("Quartetto Italiano", "bands")
    assert not lists.mentions("Cobles a la Mare de Déu", "bands")
    assert lists.without("Cobla Sant Jordi", "bands").strip() == "sant jordi"


def test_what_follows_the_longest_entry(lists):
    assert lists.after("Orquestra de Cambra de l'Empordà", "bands") == "de l emporda"
    assert (lists.after("Cobla", "bands"), lists.after("La Cobla", "bands")) == ("", None)


def test_a_file_without_a_name_is_refused(tmp_path):
    with pytest.raises(ValueError, match=r"words\.txt must start with the name"):
        WordLists(write(tmp_path / "words.txt", "Cobla\n"))["bands"]
