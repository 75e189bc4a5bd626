from string import Formatter

import pytest
import translations
from babel.messages.mofile import read_mo


def placeholders(template):
    return {parts[1:] for parts in Formatter().parse(template) if parts[1] is not None}


@pytest.mark.parametrize("package", translations.packages())
def test_every_message_is_translated_with_its_placeholders(package):
    catalogue = {
        m.id: m.string for m in translations.read_catalogue(package) if m.id and not m.fuzzy
    }
    templates = set(translations.templates(package))
    assert sorted(t for t in templates if not catalogue.get(t)) == []
    assert sorted(catalogue.keys() - templates) == []
    assert [t for t in templates if placeholders(t) != placeholders(catalogue[t])] == []
    if catalogue:
        compiled = (translations.folder_of(package) / translations.CATALOGUE).with_suffix(".mo")
        with compiled.open("rb") as stream:
            assert {m.id: m.string for m in read_mo(stream) if m.id} == catalogue
