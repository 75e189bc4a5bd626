"""A real client, pytest-lsp's, that talks to `marclint server` and keeps an editor's buffer."""

import asyncio
import json
import os
import re
import sys
from pathlib import Path

import pytest
import pytest_asyncio
from lsprotocol import types
from pytest_lsp import ClientServerConfig, client_capabilities

CODECS = {"utf-8": "utf-8", "utf-16": "utf-16-le", "utf-32": "utf-32-le"}
PATIENCE = 60


class Editor:
    """It has one buffer. Its arithmetic is its own, so that the server's is put to the test."""

    def __init__(self, client, units):
        self.client, self.units = client, units
        self.text, self.uri, self.version = "", "", 0

    def width(self, text):
        return len(text.encode(CODECS[self.units])) // len(" ".encode(CODECS[self.units]))

    def position(self, offset):
        *before, last = re.split(r"\r\n|\r|\n", self.text[:offset])
        return types.Position(len(before), self.width(last))

    def offset(self, position):
        starts = [0, *(found.end() for found in re.finditer(r"\r\n|\r|\n", self.text))]
        start = end = starts[position.line]
        while self.width(self.text[start:end]) < position.character and end < len(self.text):
            end += 1
        assert self.position(end) == position
        return end

    def at(self, extent):
        return self.text[self.offset(extent.start) : self.offset(extent.end)]

    @property
    def messages(self):
        return [shown.message for shown in self.client.messages]

    @property
    def identifier(self):
        return types.TextDocumentIdentifier(self.uri)

    async def published(self):
        while True:
            waiting = self.client.wait_for_notification(types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS)
            params = await asyncio.wait_for(waiting, PATIENCE)
            if params.uri == self.uri:
                assert params.version == self.version
                return list(params.diagnostics)

    async def open(self, path, text=None, uri=None):
        self.uri = uri or Path(path).absolute().as_uri()
        self.text = Path(path).read_bytes().decode() if text is None else text
        item = types.TextDocumentItem(self.uri, "marc", self.version, self.text)
        self.client.text_document_did_open(types.DidOpenTextDocumentParams(item))
        return await self.published()

    async def edit(self, start, end, text):
        extent = types.Range(self.position(start), self.position(end))
        self.text = self.text[:start] + text + self.text[end:]
        self.version += 1
        self.client.text_document_did_change(
            types.DidChangeTextDocumentParams(
                types.VersionedTextDocumentIdentifier(self.version, self.uri),
                [types.TextDocumentContentChangePartial(extent, text)],
            )
        )
        return await self.published()

    async def replace(self, old, new):
        start = self.text.index(old)
        return await self.edit(start, start + len(old), new)

    async def actions(self, extent=None, only=None):
        extent = extent or types.Range(self.position(0), self.position(len(self.text)))
        params = types.CodeActionParams(self.identifier, extent, types.CodeActionContext([], only))
        return list(await self.client.text_document_code_action_async(params))

    def after(self, action):
        """The text that an action would leave."""
        edit = action.edit
        edits = edit.changes[self.uri] if edit.changes else edit.document_changes[0].edits
        text = self.text
        for each in reversed(edits):
            start, end = self.offset(each.range.start), self.offset(each.range.end)
            text = text[:start] + each.new_text + text[end:]
        return text

    async def fixed(self):
        (action,) = await self.actions(only=["source.fixAll"])
        return self.after(action)

    async def hover(self, offset):
        params = types.HoverParams(self.identifier, self.position(offset))
        return await self.client.text_document_hover_async(params)


@pytest_asyncio.fixture
async def start(tmp_path, monkeypatch):
    """Starts a server in an empty folder, for a client with a real editor's capabilities."""
    monkeypatch.chdir(tmp_path)
    clients = []

    async def start(*options, like="visual-studio-code", units="utf-16"):
        command = [sys.executable, "-m", "marclint", "server", *options]
        environment = {**os.environ, "XDG_CACHE_HOME": str(tmp_path / ".cache")}
        client = await ClientServerConfig(command, server_env=environment).start()
        clients.append(client)
        capabilities = client_capabilities(like)
        capabilities.general = types.GeneralClientCapabilities(position_encodings=[units])
        params = types.InitializeParams(capabilities, root_uri=tmp_path.as_uri())
        await client.initialize_session(params)
        return Editor(client, units)

    yield start
    for client in clients:
        await client.shutdown_session()
        await client.stop()


@pytest.fixture
def agree(marclint):
    """Asserts that diagnostics in UTF-16 units are the command's findings on a file."""

    def check(diagnostics, path):
        (run,) = json.loads(marclint("--format", "sarif", path).out)["runs"]
        expected = []
        for result in run["results"]:
            region = result["locations"][0]["physicalLocation"]["region"]
            ends = [region[key] - 1 for key in ("startLine", "startColumn", "endLine", "endColumn")]
            expected.append((result["ruleId"], "{}:{}-{}:{}".format(*ends)))
        assert [(found.code, repr(found.range)) for found in diagnostics] == expected
        report = json.loads(marclint("--format", "json", path).out)
        assert [d.message for d in diagnostics] == [f["message"] for f in report["findings"]]

    return check
