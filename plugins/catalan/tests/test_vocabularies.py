import pytest

from marclint_catalan.vocabularies import (
    named_by,
    type_field,
    vocabularies,
    vocabularies_for,
    vocabulary,
)


def test_every_way_to_name_a_concept():
    content = vocabulary("rdacontent")
    found = {
        content.by_term("Two-dimensional moving image."),
        content.by_term("imatge bidimensional en moviment"),
        content.by_term("imagen movil bidimensional", loosely=True),
        content.by_code("tdi"),
        content.by_notation("1023"),
        content.by_iri("http://rdaregistry.info/termList/RDAContentType/1023"),
        content.by_iri("(uri)https://id.loc.gov/vocabulary/contentTypes/tdi"),
    }
    assert [concept.labels["cat"] for concept in found] == ["imatge en moviment bidimensional"]


def test_what_names_no_concept():
    media = vocabulary("rdamt")
    assert media.by_term("sense mediacio") is None
    assert media.by_term("") is media.by_code("") is media.by_notation("") is None
    assert media.by_iri("http://rdaregistry.info/termList/RDAContentType/1001") is None


def test_a_current_concept_comes_before_a_deprecated_one():
    assert vocabulary("rdami").by_term("multipart monograph").notation == "1005"


def test_a_term_of_two_concepts():
    assert [c.code for c in vocabulary("rdact").all_by_term("filmina")] == ["gf", "gd"]


def test_languages_of_a_term():
    assert vocabulary("rdaco").by_code("txt").languages_of("Text") == ["eng", "cat"]


def test_every_label_finds_its_concept():
    every = set(vocabularies().values())
    assert len(every) == 34
    for each in every:
        for concept in each.concepts:
            for terms in concept.terms.values():
                assert all(concept in each.all_by_term(term) for term in terms)


def test_sources_and_subfields():
    assert named_by("rdacontent/cat") is vocabulary("rdaco")
    assert named_by("lemac") is None
    assert [v.source for v in vocabularies_for("344", "d")] == ["rdagw", "rdagrp"]


def test_media_type_of_a_carrier():
    assert vocabulary("rdact").by_code("mr").media_code == "g"


def test_type_field():
    assert str(type_field("338", "sd")) == r"=338  \\$adisc àudio$bsd$2rdacarrier"
    assert str(type_field("337", "n", "ger")) == r"=337  \\$bn$2rdamedia"
    with pytest.raises(ValueError, match="no code of rdamedia"):
        type_field("337", "sd")
