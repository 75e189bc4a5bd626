import pytest
from sample_records import book, write

HEAD = '[[house-rules]]\ncode = "LOC001"\nmessage = "against the house"\n'


@pytest.mark.parametrize(
    ("rule", "changes", "expected"),
    [
        ('field = "084"\nrequired = true', [], [(None, None)]),
        ('field = "6XX"\nrequired = true', [], []),
        ('field = "650$2"\nrequired = true', [], [("650", None)]),
        ('field = "856$u"\nrequired = true', [], [(None, None)]),
        ('field = "856$u"\nrequired = true\nwhen = { 856 = true }', [], []),
        ('field = "020$q"\nforbidden = true', [], [("020", "q")]),
        ('field = "020$q"\nforbidden = true\npattern = ".*paper.*"', [], []),
        ('field = "020$q"\nforbidden = true\npattern = ".*hard.*"', [], [("020", "q")]),
        ("field = \"300$a\"\npattern = '[0-9]+ pages'", [], []),
        ("field = \"300$a\"\npattern = '[0-9]+ p'", [], [("300", "a")]),
        ('field = "008/35-37"\nvalues = ["cat", "spa"]', [], [("008", None)]),
        ('field = "LDR/17"\nvalues = ["#", "7"]', [], []),
        ('field = "LDR/17"\nvalues = ["7"]', [], [("LDR", None)]),
        ('field = "650$a"\nlist = "terms.txt"', [], [("650", "a")]),
        ('field = "650$a"\nlist = "terms.txt"', ["=650  \\0$aMu\u0301sica d’orgue."], []),
        ('field = "650$a"\nlist = "terms.txt"\nwhere = { "$2" = "lemac" }', [], []),
        ('field = "650$a"\nlist = "terms.txt"\nwhere = { ind2 = "0" }', [], [("650", "a")]),
        ('field = "084"\nrequired = true\nwhen = { "LDR/06" = ["i", "j"] }', [], []),
        (
            'field = "084"\nrequired = true\nwhen = { "040$a" = { pattern = "D.*" } }',
            [],
            [(None, None)],
        ),
        ('field = "084"\nrequired = true\nwhen = { 100 = false }', [], []),
        ('field = "084"\nrequired = true\nrecords = "authority"', [], []),
    ],
)
def test_what_a_rule_finds(findings, rule, changes, expected):
    write("house/a.mrk", book(*changes))
    write("house/terms.txt", "\ufeff# Subjects\r\nJazz\r\n\r\nMúsica d'orgue\r\n")
    write("house/marclint.toml", HEAD + rule)
    assert [(found["tag"], found["subfield"]) for found in findings()] == expected


def test_it_behaves_like_any_other_rule(marclint, findings):
    write("a.mrk", book())
    write(
        "marclint.toml",
        '[[house-rules]]\ncode = "LOC001"\nname = "no-binding"\nlevel = "note"\n'
        'message = "no {braces} or {value}"\nfield = "020$q"\nforbidden = true',
    )
    (found,) = findings("--select", "no-binding")
    assert (found["level"], found["message"]) == ("note", "no {braces} or (hardcover)")
    assert findings("--ignore", "LOC") == []
    assert "no-binding" in marclint("explain", "LOC001").out
    assert "LOC001" in marclint("rules").out
    assert '"id": "LOC001"' in marclint("--format", "sarif").out


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        (HEAD + "required = true", "house rule LOC001: the key 'field' is missing"),
        (HEAD + 'field = "650"', "house rule LOC001: it needs one of the keys required, "),
        (HEAD + 'field = "650"\nrequired = false', "house rule LOC001: it needs one of the keys"),
        (HEAD + 'field = "650"\nrequird = true', "did you mean 'required'?"),
        (HEAD + 'field = "650a"\nrequired = true', "house rule LOC001: field: '650a' is no place"),
        (HEAD + 'field = "650"\npattern = "("', "house rule LOC001: pattern: not a regular"),
        (HEAD + 'field = "650"\nlist = "no.txt"', "house rule LOC001: list: no.txt: No such file"),
        (HEAD + 'field = "650"\nrequired = true\nforbidden = true', "both required and forbidden"),
        (HEAD + 'field = "650"\nrequired = true\nwhere = { a = "x" }', "where: 'a' is not ind1"),
        (HEAD.replace("LOC", "MRC") + 'field = "650"\nrequired = true', "prefix MRC belongs to"),
        ((HEAD + 'field = "650"\nrequired = true\n') * 2, "two rules have the code LOC001"),
        ('[[house-rules]]\nfield = "650"', "house rule 1: the key 'code' is missing"),
    ],
)
def test_a_mistake_names_the_rule(marclint, settings, message):
    write("marclint.toml", settings)
    done = marclint()
    assert done.status == 2
    assert message in done.err
