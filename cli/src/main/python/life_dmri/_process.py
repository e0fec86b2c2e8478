"""Runs the program, and turns its events into Python's warnings, exceptions and progress."""

import functools
import json
import re
import subprocess
import sys
import tempfile
import warnings
from collections.abc import Callable
from typing import Any

from life_dmri_program import launcher

Progress = Callable[[str, float, float | None], object]

_REFUSED = 2
_STOPPED = 130
_SECONDS_TO_TIDY_UP = 10


class LifeError(RuntimeError):
    """The program failed while it was running, as when the disk is full."""


class BadInputError(LifeError, ValueError):
    """The program refused an input or an option. Running it again unchanged will not help."""


class LifeWarning(UserWarning):
    """Something to know before trusting a result. Later releases keep its `code`, but may reword it."""

    def __init__(self, message: str, code: str = "") -> None:
        super().__init__(message)
        self.code = code


class _Bar:
    """One line on standard error that is drawn over itself."""

    def __init__(self) -> None:
        self.line = ""

    def __call__(self, stage: str, fraction: float, seconds_left: float | None) -> None:
        self.draw(f"[{'#' * int(20 * fraction):.<20}] {stage} {fraction:.0%}")

    def draw(self, line: str) -> None:
        if line != self.line:
            print("\r" + line.ljust(len(self.line)), end="" if line else "\r", file=sys.stderr, flush=True)
            self.line = line


@functools.cache
def option_labels(command: str) -> dict[str, list[str]]:
    """The words that stand for each flag's values in the help, such as IMAGE. So a new option needs no change here."""
    answer = subprocess.run([launcher(), command, "--help"], capture_output=True, encoding="utf-8", errors="replace")
    if answer.returncode != 0:
        raise LifeError(f"life did not start: {answer.stderr}{answer.stdout}")
    found = re.findall(r"(?m)^  (--[-\w]+)((?: [A-Z,.=]+(?=\s)| \S*\|\S+)*)", answer.stdout)
    return {flag: labels.split() for flag, labels in found}


def run(words: list[str], progress: Progress | bool | None) -> dict[str, Any]:
    """Returns the summary. Whatever ends the call early also stops the program."""
    bar = _Bar()
    report: Progress = bar
    if callable(progress):
        report = progress
    command = [str(launcher()), words[0], "--json", "--progress=json", *words[1:]]
    error, others = "", ""
    # A long summary would fill a pipe that nobody reads yet.
    with tempfile.TemporaryFile() as output, subprocess.Popen(
        command, stdin=subprocess.DEVNULL, stdout=output, stderr=subprocess.PIPE, encoding="utf-8", errors="replace"
    ) as child:
        try:
            for line in child.stderr or ():
                event = json.loads(line) if re.fullmatch(r'\{"event":.*\}\n', line) else {"event": "text"}
                if event["event"] != "progress":
                    bar.draw("")
                match event["event"]:
                    case "progress" if progress:
                        report(event["stage"], event["fraction"], event["seconds_left"])
                    case "warning":
                        warnings.warn(LifeWarning(event["message"], event["code"]), stacklevel=4)
                    case "error":
                        error = event["message"]
                    case "text":
                        # The launcher and the JVM write plain text.
                        others += line
                        sys.stderr.write(line)
            child.wait()
        finally:
            _stop(child)
            bar.draw("")
        output.seek(0)
        text = output.read().decode(errors="replace")
    if child.returncode == _STOPPED:
        raise KeyboardInterrupt
    if child.returncode != 0:
        message = error or f"life ended with the status {child.returncode}. {others}{text}".strip()
        raise BadInputError(message) if child.returncode == _REFUSED else LifeError(message)
    # The JVM may have been told to log to standard output too.
    summary: dict[str, Any] = json.JSONDecoder().raw_decode(text, text.index('{\n  "command"'))[0]
    return summary


def _stop(child: subprocess.Popen[str]) -> None:
    """SIGTERM lets the program remove its temporary files."""
    if child.poll() is None:
        child.terminate()
        try:
            child.communicate(timeout=_SECONDS_TO_TIDY_UP)
        except (subprocess.TimeoutExpired, KeyboardInterrupt):
            child.kill()
            child.wait()
