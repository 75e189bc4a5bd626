"""Records, given in MARCMaker form, written out in each text format."""

import json
from io import BytesIO
from xml.sax.saxutils import escape

from marclint.formats.source import open_source
from marclint.model.raw import DELIMITER

FORMATS = ["mrk", "marcxml", "json", "aleph", "sierra", "line"]


def written(format, marcmaker):
    if format == "mrk":
        return marcmaker.decode()
    source = open_source(BytesIO(marcmaker))
    records = [source.format.parse(chunk) for chunk in source.chunks() if chunk.kind]
    if format == "json":
        return json.dumps(list(map(_json, records)), indent=1, ensure_ascii=False)
    if format == "marcxml":
        return f"<collection>\n{''.join(map(_xml, records))}</collection>\n"
    if format == "aleph":
        return "".join(_aleph(record, number) for number, record in enumerate(records, 1))
    return "\n".join(_display(record, "|" if format == "sierra" else "$") for record in records)


def _fields(record):
    """A tag, the indicators or a control field's data, and the subfields."""
    for tag, body in zip(record.tags, record.bodies, strict=True):
        head, *subfields = body.split(DELIMITER)
        yield tag, head, subfields


def _json(record):
    fields = [
        {tag: {"ind1": head[0], "ind2": head[1], "subfields": [{s[0]: s[1:]} for s in subfields]}}
        if subfields
        else {tag: head}
        for tag, head, subfields in _fields(record)
    ]
    return {"leader": record.leader, "fields": fields}


def _xml(record):
    lines = ["<record>", f"<leader>{record.leader}</leader>"]
    for tag, head, subfields in _fields(record):
        if subfields:
            lines.append(f'<datafield tag="{tag}" ind1="{head[0]}" ind2="{head[1]}">')
            lines += (f'  <subfield code="{s[0]}">{escape(s[1:])}</subfield>' for s in subfields)
            lines.append("</datafield>")
        else:
            lines.append(f'<controlfield tag="{tag}">{head}</controlfield>')
    return "\n".join([*lines, "</record>\n"])


def _aleph(record, number):
    lines = [
        f"{tag}{head} L $${'$$'.join(subfields)}"
        if subfields
        else f"{tag}   L {head.replace(' ', '^')}"
        for tag, head, subfields in [("LDR", record.leader, []), *_fields(record)]
    ]
    return "".join(f"{number:09} {line}\n" for line in lines)


def _display(record, mark):
    lines = [
        f"{tag} {head} {mark}{mark.join(subfields)}" if subfields else f"{tag}    {head}"
        for tag, head, subfields in _fields(record)
    ]
    return "\n".join([f"LEADER {record.leader}", *lines, ""])
