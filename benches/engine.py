#!/usr/bin/env python3
"""Time the engine on bench-data/workloads, each run a whole process.

peers      beside Ascent and datafrog, and beside Soufflé if it is on PATH
disguises  with relations renamed, columns swapped and bodies reordered
scaling    on ten times the rows (three times for closure-dense)
start      a one-rule program
"""

import argparse
import os
import shutil
import statistics
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

from disguise import DISGUISES
from measure import ROOT, Command, Measurement, build, compare, hardware, print_header, print_row

WORKLOADS = ROOT / "bench-data/workloads"
PEERS = ["ascent", "ascent-parallel", "datafrog"]
NOT_WRITTEN = 3  # the status of a peer that lacks a workload
SQUID = "squid-dl"
# The result of closure-dense grows with the square of its input.
LARGER_SCALE = {"closure-dense": 3}


@dataclass(frozen=True)
class Bench:
    squid: Path
    data: Path
    workloads: list[str]
    runs: int

    def facts(self, workload: str, scale: int = 1) -> Path:
        """The workload's fact directory, generated on first use."""
        folder = self.data / f"scale-{scale}"
        done = folder / f"{workload}.done"
        if not done.exists():
            generate: Command = [sys.executable, WORKLOADS / "generate.py", folder, str(scale), workload]
            subprocess.run(generate, check=True)
            done.touch()
        return folder / workload

    def command(self, workload: str, scale: int = 1) -> Command:
        return [self.squid, "run", WORKLOADS / f"{workload}.dl", "-F", self.facts(workload, scale)]


def sizes(run: Measurement) -> list[int]:
    return sorted(int(line.split("\t")[1]) for line in run.output.splitlines())


def require_agreement(workload: str, runs: dict[str, Measurement]) -> None:
    rows = [line.split("\t") for line in (WORKLOADS / "sizes.tsv").read_text().splitlines()]
    expected = sorted(int(size) for name, _, size in rows if name == workload)
    for name, run in runs.items():
        if run.status != 0 or sizes(run) != expected:
            sys.exit(f"{workload}: {name} ended with status {run.status} and sizes {sizes(run)}, not {expected}")


def souffle_commands(bench: Bench, workload: str) -> dict[str, Command]:
    """Soufflé interpreted, and compiled with the compilation left out of the time."""
    program, compiled = WORKLOADS / f"{workload}.dl", bench.data / f"souffle-{workload}"
    jobs = f"-j{os.cpu_count()}"
    subprocess.run(["souffle", jobs, "-o", compiled, program], check=True)
    return {
        "souffle": ["souffle", jobs, "-F", bench.facts(workload), program],
        "souffle-compiled": [compiled, jobs, "-F", bench.facts(workload)],
    }


def peers(bench: Bench) -> None:
    binary, has_souffle = build("squid-dl-peers"), shutil.which("souffle") is not None
    names = [SQUID, *PEERS, *(["souffle", "souffle-compiled"] if has_souffle else [])]
    print_header("Seconds (peak MB)", ["Workload", *names, "Fastest peer ÷ squid-dl"])
    ratios = []
    for workload in bench.workloads:
        commands = {SQUID: bench.command(workload)}
        commands |= {peer: [binary, peer, workload, bench.facts(workload)] for peer in PEERS}
        commands |= souffle_commands(bench, workload) if has_souffle else {}
        runs = {name: run for name, run in compare(commands, bench.runs).items() if run.status != NOT_WRITTEN}
        require_agreement(workload, runs)
        ratios.append(min(run.seconds for name, run in runs.items() if name != SQUID) / runs[SQUID].seconds)
        print_row([workload, *(runs.get(name, "not written") for name in names), f"{ratios[-1]:.1f}"])
    print(f"\nGeometric mean {statistics.geometric_mean(ratios):.1f}, least {min(ratios):.1f}")


def disguises(bench: Bench) -> None:
    print_header("Time ÷ the time as written", ["Workload", "as written, s", *DISGUISES])
    for workload in bench.workloads:
        text, commands = (WORKLOADS / f"{workload}.dl").read_text(), {SQUID: bench.command(workload)}
        with tempfile.TemporaryDirectory() as scratch:
            for name, disguise in DISGUISES.items():
                folder = Path(scratch, name)
                folder.mkdir()
                (folder / "program.dl").write_text(disguise(text, bench.facts(workload), folder))
                commands[name] = [bench.squid, "run", folder / "program.dl", "-F", folder]
            runs = compare(commands, bench.runs)
        require_agreement(workload, runs)
        plain = runs[SQUID].seconds
        print_row([workload, f"{plain:.3f}", *(f"{runs[name].seconds / plain:.2f}" for name in DISGUISES)])


def scaling(bench: Bench) -> None:
    def rows_in_and_out(run: Measurement, facts: Path) -> int:
        total = sum(sizes(run))
        for file in facts.glob("*.facts"):
            with file.open("rb") as rows:
                total += sum(1 for _ in rows)
        return total

    print_header("Growth", ["Workload", "Scale", "Seconds (peak MB)", "Rows in and out", "Time", "Memory"])
    for workload in bench.workloads:
        scale = LARGER_SCALE.get(workload, 10)
        commands = {"small": bench.command(workload), "large": bench.command(workload, scale)}
        small, large = compare(commands, bench.runs).values()
        if large.status != 0:
            sys.exit(f"{workload} ended with status {large.status} at scale {scale}")
        rows = rows_in_and_out(large, bench.facts(workload, scale)) / rows_in_and_out(small, bench.facts(workload))
        growth = [rows, large.seconds / small.seconds, large.megabytes / small.megabytes]
        print_row([workload, scale, large, *(f"{factor:.1f}x" for factor in growth)])


def start(bench: Bench) -> None:
    program = bench.data / "one-rule.dl"
    program.write_text(".decl a, b(x: number)\na(1).\nb(x) :- a(x).\n.printsize b\n")
    run = compare({SQUID: [bench.squid, "run", program]}, 51)[SQUID]
    if sizes(run) != [1]:
        sys.exit(f"the one-rule program printed {run.output!r}")
    print(f"\nA one-rule program takes {run.seconds * 1000:.1f} ms")


def main() -> None:
    parts = {part.__name__: part for part in [peers, disguises, scaling, start]}
    workloads = sorted(file.stem for file in WORKLOADS.glob("*.dl"))
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--part", action="append", choices=parts, help="only this part; may be repeated")
    parser.add_argument("--workload", action="append", choices=workloads, help="only this one; may be repeated")
    parser.add_argument("--runs", type=int, default=3, help="take the median of this many runs")
    parser.add_argument("--binary", type=Path, help="the squid-dl to time, instead of building it")
    parser.add_argument("--data", type=Path, default=ROOT / "target/workloads", help="where generated facts are kept")
    args = parser.parse_args()
    args.data.mkdir(parents=True, exist_ok=True)
    bench = Bench(args.binary or build(SQUID), args.data.resolve(), args.workload or workloads, args.runs)
    print(hardware())
    for name in args.part or parts:
        parts[name](bench)


if __name__ == "__main__":
    main()
