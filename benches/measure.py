"""What the benchmarks share: building, timing whole processes, and printing tables."""

import os
import platform
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
Command = Sequence[str | Path]


@dataclass(frozen=True)
class Measurement:
    seconds: float
    megabytes: float
    status: int
    output: str

    def __str__(self) -> str:
        return f"{self.seconds:.2f} ({self.megabytes:.0f})"


def build(package: str) -> Path:
    """The release binary of a package of the workspace."""
    subprocess.run(["cargo", "build", "--release", "--quiet", "-p", package], cwd=ROOT, check=True)
    return Path(os.environ.get("CARGO_TARGET_DIR", ROOT / "target")) / "release" / package


def measure(command: Command, cwd: Path | None = None) -> Measurement:
    """Wall time and peak resident memory of one process, from its start to its end."""
    with tempfile.TemporaryFile("w+") as output:
        began = time.perf_counter()
        process = subprocess.Popen(command, cwd=cwd, stdin=subprocess.DEVNULL, stdout=output)
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - began
        process.returncode = os.waitstatus_to_exitcode(status)
        output.seek(0)
        unit = 1 if sys.platform == "darwin" else 1024
        return Measurement(seconds, usage.ru_maxrss * unit / 2**20, process.returncode, output.read())


def compare(commands: Mapping[str, Command], runs: int) -> dict[str, Measurement]:
    """The median run of each command. They take turns, so that a drift in load affects all alike."""
    rounds = [{name: measure(command) for name, command in commands.items()} for _ in range(runs)]

    def median(name: str) -> Measurement:
        seconds = statistics.median_low(each[name].seconds for each in rounds)
        return next(each[name] for each in rounds if each[name].seconds == seconds)

    return {name: median(name) for name in commands}


def hardware() -> str:
    info = Path("/proc/cpuinfo")
    lines = info.read_text().splitlines() if info.exists() else []
    models = [line.split(":")[1].strip() for line in lines if line.startswith("model name")]
    return f"{os.cpu_count()} cores, {models[0] if models else platform.machine()}"


def print_row(cells: Iterable[object]) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def print_header(title: str, columns: Sequence[str]) -> None:
    print(f"\n{title}\n")
    print_row(columns)
    print_row("---" for _ in columns)
