"""Drives headless Chromium through its DevTools protocol, over a pipe."""

import json
import os
import select
import subprocess
from pathlib import Path
from typing import Any

from harness import PATIENCE, Document


class Browser:
    def __init__(self, profile: Path) -> None:
        options = ["--headless", "--remote-debugging-pipe", "--disable-gpu", "--disable-dev-shm-usage",
                   "--disable-background-networking", "--disable-component-update", f"--user-data-dir={profile}"]
        # Chromium's sandbox cannot start as root, or in most containers. The pages are the tests' own.
        options.append("--no-sandbox")
        self.process = subprocess.Popen(["sh", "-c", 'exec chromium "$@" 3<&0 4>&1 >/dev/null 2>&1', "sh", *options],
                                        stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        assert self.process.stdin and self.process.stdout
        self.input, self.output = self.process.stdin, self.process.stdout
        self.bytes = b""
        self.count = 0
        self.events: list[Document] = []
        self.session: Document = {}
        target = self.call("Target.createTarget", url="about:blank")
        self.session = self.call("Target.attachToTarget", flatten=True, **target)
        for domain in "Page", "Log", "Runtime", "Network":
            self.call(f"{domain}.enable")

    def close(self) -> None:
        self.input.close()
        self.process.wait(PATIENCE)
        self.output.close()

    def receive(self) -> Document:
        while b"\0" not in self.bytes:
            assert select.select([self.output], [], [], PATIENCE)[0], "Chromium does not answer"
            more = os.read(self.output.fileno(), 1 << 20)
            assert more, "Chromium has ended; is it installed?"
            self.bytes += more
        text, self.bytes = self.bytes.split(b"\0", 1)
        message: Document = json.loads(text)
        if "method" in message:
            self.events.append(message)
        return message

    def call(self, method: str, **parameters: object) -> Any:
        self.count += 1
        self.input.write(json.dumps({"id": self.count, "method": method, "params": parameters} | self.session).encode())
        self.input.write(b"\0")
        self.input.flush()
        while (message := self.receive()).get("id") != self.count:
            pass
        return message["result"]

    def heard(self, *methods: str) -> list[Document]:
        """The events of those kinds since the page was opened."""
        return [event["params"] for event in self.events if event["method"] in methods]

    def open(self, page: Path, width: int = 1100, scheme: str = "light", media: str = "screen") -> None:
        self.call("Emulation.setDeviceMetricsOverride", width=width, height=800, deviceScaleFactor=1, mobile=False)
        features = [{"name": "prefers-color-scheme", "value": scheme}]
        self.call("Emulation.setEmulatedMedia", media=media, features=features)
        self.events.clear()
        self.call("Page.navigate", url=page.as_uri())
        while not self.heard("Page.loadEventFired"):
            self.receive()

    def value(self, expression: str) -> Any:
        return self.call("Runtime.evaluate", expression=expression, returnByValue=True)["result"]["value"]

    def texts(self, selector: str) -> list[str]:
        return list(self.value(f"[...document.querySelectorAll({json.dumps(selector)})].map(one => one.textContent)"))
