"""Rules that offer whatever edits a test needs. Their codes are TST001, TST002 and so on."""

from marclint import WARNING, AddField, Finding, Fix, data_field


def offer(rules, fault, *edits, safe=True):
    """A rule that offers the edits for each field that holds `fault` in its MARCMaker form.

    An edit that names another field is given as a function of the context.
    """

    @rules.field(*_next_code_and_name(rules), tags="*", level=WARNING, fix="mixed")
    def check(field, ctx):
        if fault in str(field):
            yield Finding("a fault", fix=_fix(edits, ctx, safe))


def offer_once(rules, tag, *edits, safe=True):
    """A rule that offers the edits until anything in the record changes.

    Its finding is on the first field with this tag, or on the whole record if `tag` is None.
    """
    seen = []

    @rules.record(*_next_code_and_name(rules), level=WARNING, fix="mixed")
    def check(ctx):
        seen.append(str(ctx.record))
        if seen[-1] == seen[0]:
            yield Finding("a fault", field=tag and ctx.first(tag), fix=_fix(edits, ctx, safe))


def on(tag, edit):
    """The edit, for the first field with this tag."""
    return lambda ctx: edit._replace(field=ctx.first(tag))


def add(tag, text="new", *, after=None):
    """An edit that adds a field, perhaps after the first one with the tag `after`."""
    return lambda ctx: AddField(data_field(tag, "  ", ("a", text)), after and ctx.first(after))


def _next_code_and_name(rules):
    number = len(list(rules)) + 1
    return f"TST{number:03}", f"custom-rule-{number}"


def _fix(edits, ctx, safe):
    made = (edit(ctx) if callable(edit) else edit for edit in edits)
    return Fix.safe(*made) if safe else Fix.unsafe(*made)
