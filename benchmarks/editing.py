"""Time how long the language server takes to answer an edit in a file of 1,000 records.

    python benchmarks/editing.py RECORDS [--records 1000] [--edits 30]

The records are written out in each text format and opened in a real server process. Then one
character at a time is typed into titles all over the file. An edit's time runs from sending it to
reading the last byte of its findings. On Linux the server's CPU time is given too.
"""

from __future__ import annotations

import argparse
import json
import os
import re
import subprocess
import sys
import time
from collections.abc import Callable
from itertools import islice
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from xml.etree.ElementTree import indent, tostring

from pymarc import Field, MARCReader, Record, record_to_xml_node


def as_lines(record: Record, line: Callable[[str, str, str], str], subfield: str) -> str:
    def data(field: Field) -> tuple[str, str]:
        if field.control_field:
            return "", field.data or ""
        values = (subfield.format(code, value.replace("$", "")) for code, value in field.subfields)
        return field.indicator1 + field.indicator2, "".join(values)

    lines = [line("LDR", "", str(record.leader)), *(line(f.tag, *data(f)) for f in record.fields)]
    return "\n".join(lines) + "\n"


def as_mrk(records: list[Record]) -> str:
    def line(tag: str, indicators: str, data: str) -> str:
        return f"={tag}  " + indicators.replace(" ", "\\") + data

    return "\n".join(as_lines(record, line, "${}{}") for record in records)


def as_line_form(records: list[Record]) -> str:
    def line(tag: str, indicators: str, data: str) -> str:
        return f"{tag} {indicators}{data}"

    return "\n".join(as_lines(record, line, " ${} {}") for record in records)


def as_aleph(records: list[Record]) -> str:
    def line(tag: str, indicators: str, data: str) -> str:
        return f"{tag}{indicators:2} L {data if indicators else data.replace(' ', '^')}"

    return "".join(
        f"{number:09} {text}\n"
        for number, record in enumerate(records, 1)
        for text in as_lines(record, line, "$${}{}").splitlines()
    )


def as_xml(records: list[Record]) -> str:
    nodes = [record_to_xml_node(record) for record in records]  # type: ignore[no-untyped-call]
    for node in nodes:
        indent(node)
    body = "\n".join(tostring(node, encoding="unicode") for node in nodes)
    return f'<collection xmlns="http://www.loc.gov/MARC21/slim">\n{body}\n</collection>\n'


def as_json(records: list[Record]) -> str:
    return json.dumps([record.as_dict() for record in records], indent=1, ensure_ascii=False)


# Each format's writer, and what comes before the text of a title.
FORMATS = {
    "mrk": (as_mrk, r"(?m)^=245  ..\$."),
    "line": (as_line_form, r"(?m)^245 .. \$. "),
    "aleph": (as_aleph, r"(?m)^\d{9} 245.. L \$\$."),
    "marcxml": (as_xml, r'tag="245"[^>]*>\s*<subfield code=".">'),
    "json": (as_json, r'(?s)"245": \{.*?\[\s*\{\s*".": "'),
}


class Server:
    """As bare a client as can be, so that the times are the server's."""

    def __init__(self, cache: str) -> None:
        self.process = subprocess.Popen(
            [sys.executable, "-m", "marclint", "server", "--isolated"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env={**os.environ, "XDG_CACHE_HOME": cache},
        )
        self.ask("initialize", {"capabilities": {}}, id=1)

    def ask(self, method: str, params: object, **more: int) -> tuple[float, bytes]:
        """The seconds until the server's next message, and that message."""
        assert self.process.stdin and self.process.stdout
        body = json.dumps({"jsonrpc": "2.0", "method": method, "params": params, **more}).encode()
        started = time.perf_counter()
        self.process.stdin.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
        self.process.stdin.flush()
        length = int(self.process.stdout.readline().split()[1])
        while self.process.stdout.readline().strip():
            pass
        answer = self.process.stdout.read(length)
        return time.perf_counter() - started, answer

    def cpu_seconds(self) -> float:
        statistics = Path(f"/proc/{self.process.pid}/schedstat")
        return int(statistics.read_text().split()[0]) / 1e9 if statistics.exists() else float("nan")


def measure(text: str, title: str, edits: int, folder: str) -> str:
    starts = [found.end() for found in re.finditer(title, text)]
    chosen = starts[:: max(len(starts) // edits, 1)][:edits]
    path = Path(folder, "records")
    path.write_bytes(text.encode())
    server = Server(folder)
    with server.process:
        item = {"uri": path.as_uri(), "languageId": "marc", "version": 0, "text": text}
        opening, answer = server.ask("textDocument/didOpen", {"textDocument": item})
        findings = len(json.loads(answer)["params"]["diagnostics"])
        times, cpu_before = [], server.cpu_seconds()
        for version, start in enumerate(chosen, 1):
            column = start - text.rfind("\n", 0, start) - 1
            place = {"line": text.count("\n", 0, start), "character": column}
            params = {
                "textDocument": {"uri": path.as_uri(), "version": version},
                "contentChanges": [{"range": {"start": place, "end": place}, "text": "x"}],
            }
            seconds, answer = server.ask("textDocument/didChange", params)
            if json.loads(answer)["params"].get("version") != version:
                sys.exit(f"the server answered an edit with {answer[:200]!r}")
            times.append(seconds * 1000)
        cpu = (server.cpu_seconds() - cpu_before) * 1000 / len(times)
    size = path.stat().st_size / 1e6
    editing = f"{median(times):10.0f} {max(times):11.0f} {cpu:12.0f}"
    return f"{size:5.1f} {findings:9} {opening:7.1f} {editing}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("file", type=Path, metavar="RECORDS", help="ISO 2709, in UTF-8")
    parser.add_argument("--records", type=int, default=1000)
    parser.add_argument("--edits", type=int, default=30)
    arguments = parser.parse_args()
    try:
        with arguments.file.open("rb") as stream:
            records = list(islice(filter(None, MARCReader(stream)), arguments.records))
    except OSError as error:
        sys.exit(f"{arguments.file}: {error.strerror}")
    if not any(record.get("245") for record in records):
        sys.exit(f"{arguments.file} holds no ISO 2709 records with titles")
    print(f"{len(records)} records")
    print("format      MB  findings  open s  median ms  slowest ms  mean CPU ms")
    for name, (write, title) in FORMATS.items():
        with TemporaryDirectory() as folder:
            print(f"{name:8}", measure(write(records), title, arguments.edits, folder), flush=True)


if __name__ == "__main__":
    main()
