"""A small client of the Language Server Protocol, for mlv-lsp."""

import json
import os
import select
import subprocess
from collections.abc import Callable
from typing import Any

PATIENCE = 60
Message = dict[str, Any]


def place(line: int, character: int) -> Message:
    return {"line": line, "character": character}


class Client:
    def __init__(self, program: str) -> None:
        self.process = subprocess.Popen([program], stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        assert self.process.stdin and self.process.stdout
        self.input, self.output = self.process.stdin, self.process.stdout
        self.bytes = b""
        self.unread: list[Message] = []
        self.count = 0
        self.capabilities = self.ask("initialize", {"capabilities": {}})["result"]["capabilities"]

    def close(self) -> int:
        self.input.close()
        code = self.process.wait(PATIENCE)
        self.output.close()
        return code

    def send_bytes(self, data: bytes) -> None:
        self.input.write(data)
        self.input.flush()

    def send(self, content: bytes) -> None:
        self.send_bytes(b"Content-Length: %d\r\n\r\n%s" % (len(content), content))

    def tell(self, method: str, parameters: object, **more: object) -> None:
        self.send(json.dumps({"jsonrpc": "2.0", "method": method, "params": parameters} | more).encode())

    def receive(self) -> Message:
        while True:
            head, gap, rest = self.bytes.partition(b"\r\n\r\n")
            if gap and len(rest) >= (length := int(head.split(b":")[1])):
                self.bytes = rest[length:]
                message: Message = json.loads(rest[:length])
                return message
            assert select.select([self.output], [], [], PATIENCE)[0], "the server does not answer"
            more = os.read(self.output.fileno(), 1 << 20)
            assert more, "the server has ended"
            self.bytes += more

    def wait_for(self, is_wanted: Callable[[Message], bool]) -> Message:
        while not (found := next(filter(is_wanted, self.unread), None)):
            self.unread.append(self.receive())
        self.unread.remove(found)
        return found

    def ask(self, method: str, parameters: object) -> Message:
        self.count += 1
        self.tell(method, parameters, id=self.count)
        return self.wait_for(lambda message: message.get("id") == self.count)

    def open(self, uri: str, text: str) -> int:
        """Returns the document's version, as `change` does."""
        self.count += 1
        self.tell("textDocument/didOpen", {"textDocument": {"uri": uri, "version": self.count, "text": text}})
        return self.count

    def change(self, uri: str, start: Message, end: Message, text: str) -> int:
        self.count += 1
        self.tell("textDocument/didChange", {"textDocument": {"uri": uri, "version": self.count},
                                             "contentChanges": [{"range": {"start": start, "end": end}, "text": text}]})
        return self.count

    def diagnostics(self, version: int) -> list[Message]:
        note = self.wait_for(lambda message: bool(message.get("params", {}).get("version") == version))
        found: list[Message] = note["params"]["diagnostics"]
        return found
