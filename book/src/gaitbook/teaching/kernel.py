"""A fresh kernel in a scratch folder, with limits on time and memory. It is no sandbox."""

import os
import re
import secrets
import subprocess
import time
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from queue import Empty
from threading import Event
from typing import Any

import psutil
from jupyter_client.manager import KernelManager

from gaitbook.reporting.kernels import kernel_settings
from gaitbook.upgrading import with_present_imports
from gaitnb.errors import GaitnbError
from gaitnb.files import write_atomically

GLANCE_S = 0.05
START_S = 120
MOST_CHARACTERS = 1000
# All that a student's code sees of the teacher's environment: what Python needs in order to start.
INHERITED = (
    *("PATH", "HOME", "LANG", "LC_ALL", "LC_CTYPE", "TMPDIR", "LD_LIBRARY_PATH"),
    *("PYTHONHOME", "PYTHONPATH", "PYTHONUSERBASE", "CUDA_VISIBLE_DEVICES"),
    *("SYSTEMROOT", "USERPROFILE", "USERNAME", "APPDATA", "LOCALAPPDATA", "TEMP"),  # on Windows
)


class Stopped(Exception):
    """The kernel had to be ended, for the reason given."""


@dataclass(kw_only=True)
class Kernel:
    """Runs cells. After one that had to be stopped, a new kernel replays those before it."""

    folder: Path
    memory_gb: float
    environment: dict[str, str]
    cancelled: Event
    files: Mapping[str, bytes] = field(default_factory=dict)  # which a notebook finds beside it
    stops: int = 0
    _history: list[tuple[str, float]] = field(default_factory=list)
    _manager: Any = None
    _client: Any = None

    def run(self, code: str, timeout_s: float, *, replay: bool = True) -> str | None:
        """What went wrong, or ``None`` if the code ran to its end."""
        try:
            if self._manager is None:
                self._start()
            problem = self._execute(code, timeout_s)
        except Stopped as reason:
            self.close()
            self.stops += 1
            return str(reason)
        if replay:
            self._history.append((code, timeout_s))
        return problem

    def close(self) -> None:
        """End the kernel, and whatever it started."""
        if self._manager is not None:
            for process in self._family():
                with suppress(psutil.Error):
                    process.kill()
            self._client.stop_channels()
            self._manager.shutdown_kernel(now=True)
            self._manager = None

    def _start(self) -> None:
        # A new folder each time, since a file that the last kernel left could break this one.
        work = self.folder / secrets.token_hex(4)
        work.mkdir(parents=True)
        for name, content in self.files.items():
            write_atomically(work / name, content)
        manager = KernelManager(**kernel_settings(self.folder))
        own = {name: str(self.folder / name) for name in ("IPYTHONDIR", "GAITNB_DATA")}
        own |= {"GAITNB_CACHE": str(self.folder / "cache"), "OMP_NUM_THREADS": "1"}
        inherited = {name: os.environ[name] for name in INHERITED if name in os.environ}
        manager.start_kernel(
            cwd=str(work),
            env={**inherited, **own, **self.environment},
            extra_arguments=["--HistoryManager.enabled=False"],
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
        )
        self._manager = manager
        self._client = manager.client()
        # Nobody listens to what a cell prints, so a flood of it costs nothing.
        self._client.start_channels(iopub=False, stdin=False, hb=False, control=False)
        try:
            self._execute("pass", START_S)
        except Stopped as reason:
            self.close()
            if self.stops:  # then it is this notebook's doing, and no reason to stop the class
                raise
            raise GaitnbError(f"An empty kernel failed. {reason} Check --memory.") from None
        for entry in list(self._history):
            try:
                self._execute(entry[0], 2 * entry[1])
            except Stopped:
                self.close()
                self._history.remove(entry)
                return self._start()
        return None

    def _execute(self, code: str, timeout_s: float) -> str | None:
        deadline = time.monotonic() + timeout_s
        sent = self._client.execute(
            with_present_imports(code), allow_stdin=False, stop_on_error=False
        )
        while True:
            with suppress(Empty):
                reply = self._client.get_shell_msg(timeout=GLANCE_S)
                if reply["parent_header"].get("msg_id") == sent:
                    self._weigh()  # or the next cell would get the blame
                    return self._problem(reply["content"])
            self._watch(deadline, timeout_s)

    def _problem(self, reply: dict[str, Any]) -> str | None:
        if any(item.get("source") == "ask_exit" for item in reply.get("payload", ())):
            raise Stopped("It called exit().")
        if reply["status"] == "ok":
            return None
        name = reply.get("ename", "An error")
        text = str(reply.get("evalue", ""))
        text = re.sub(r"\x1b\[[0-9;]*m", "", text[:MOST_CHARACTERS])
        if name == "CheckFailed":
            return text
        return f"{name}: {text}".removesuffix(": ")

    def _watch(self, deadline: float, timeout_s: float) -> None:
        if self.cancelled.is_set():
            raise KeyboardInterrupt
        if not self._manager.is_alive():
            raise Stopped("It crashed the kernel.")
        self._weigh()
        if time.monotonic() > deadline:
            raise Stopped(f"It timed out after {timeout_s:g} s. Is there an endless loop?")

    def _weigh(self) -> None:
        used = 0
        for process in self._family():
            with suppress(psutil.Error):
                used += process.memory_info().rss
        if used > self.memory_gb * 2**30:
            raise Stopped(f"It used over {self.memory_gb:g} GB of memory, and was stopped.")

    def _family(self) -> list[psutil.Process]:
        try:
            kernel = psutil.Process(self._manager.provisioner.pid)
            return [*kernel.children(recursive=True), kernel]
        except psutil.Error:
            return []
