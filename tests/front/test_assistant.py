import os
import sys

import anyio
from mcp import Client, StdioServerParameters

from tests.front.projects import command


def test_the_sdks_client_gets_four_tools_that_change_nothing(learned):
    learned.accept("tidal kite", "潮流カイト")
    before = (learned.folder / "yakugo.db").read_bytes()
    program, *words = command(learned, "mcp")
    source, target = "The tidal kite rose at dawn.", "夜明けに海凧が上がった。"

    async def talk():
        async with Client(
            StdioServerParameters(command=program, args=words, env=dict(os.environ))
        ) as client:

            async def call(name, **arguments):
                return (await client.call_tool(name, arguments)).structured_content

            tools = (await client.list_tools()).tools
            assert {tool.name for tool in tools} == {"lookup", "concordance", "glossary", "check"}
            assert all(tool.annotations.read_only_hint for tool in tools)
            assert (await call("lookup", term="昆布電池"))["translations"][0][
                "target"
            ] == "kelp battery"
            assert len((await call("concordance", phrase="電池", limit=2))["sentences"]) == 2
            assert (await call("glossary", text=source))["entries"][0]["target"] == "潮流カイト"
            (found,) = (await call("check", source=source, target=target))["findings"]
            assert (found["kind"], found["term"]) == ("missing", "tidal kite")
            refusal = await client.call_tool("lookup", {"term": "kite", "lang": "fr"})
            assert refusal.is_error and "Use en or ja" in refusal.content[0].text

    anyio.run(talk)
    assert (learned.folder / "yakugo.db").read_bytes() == before


def test_without_the_extra_the_command_says_what_to_install(yakugo, empty, monkeypatch):
    monkeypatch.delitem(sys.modules, "yakugo.assistant", raising=False)
    monkeypatch.setitem(sys.modules, "mcp.server", None)
    assert "`mcp` extra" in yakugo(empty, "mcp", code=1).err
