#!/usr/bin/env python3
"""Score the queries for the fresh tasks on the JDK's sources, against javac.

Needs a JDK 17 with its sources (on Debian, openjdk-17-jdk-headless and openjdk-17-source). The first
run takes a few minutes: it unpacks the sources and computes javac's answers, and keeps both.
"""

import argparse
import hashlib
import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
import time
import zipfile
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path

HERE = Path(__file__).resolve().parent
PROJECT = HERE.parent.parent
GOOD = 0.95  # the precision and the recall at which a query says what its task means

Place = tuple[str, int]
Row = list[str]


@dataclass
class Task:
    batch: str
    name: str
    description: str
    example: str

    def marked_lines(self) -> set[int]:
        lines = enumerate(self.example.splitlines(), 1)
        return {number + 1 for number, line in lines if line.strip() == "// Target"}


def read_tasks() -> list[Task]:
    """Every batch. A task with no example is a rewording, and shares the example of the first of its name."""
    tasks = []
    examples: dict[str, str] = {}
    for file in sorted((PROJECT / "bench-data/fresh").glob("*.txt")):
        parts = re.split(r"^=== ([\w-]+): (.*)\n", file.read_text(encoding="utf-8"), flags=re.MULTILINE)[1:]
        for name, description, example in zip(parts[::3], parts[1::3], parts[2::3], strict=True):
            tasks.append(Task(file.stem, name, description, examples.setdefault(name, example)))
    return tasks


def read_rows(file: Path) -> list[Row]:
    return [line.split("\t") for line in file.read_text(encoding="utf-8").splitlines()]


def find_jdk() -> Path:
    javac = shutil.which("javac")
    home = os.environ.get("JAVA_HOME") or (javac and Path(javac).resolve().parent.parent)
    if not home or not (Path(home) / "lib/src.zip").exists():
        sys.exit("no JDK with lib/src.zip was found through JAVA_HOME or PATH")
    return Path(home)


def unpack_sources(jdk: Path, modules: list[str], corpus: Path) -> None:
    if corpus.exists():
        return
    partial = corpus.with_suffix(".partial")
    with zipfile.ZipFile(jdk / "lib/src.zip") as archive:
        archive.extractall(partial, [name for name in archive.namelist() if name.split("/")[0] in modules])
    partial.rename(corpus)


def ask_javac(jdk: Path, corpus: Path, home: Path) -> Path:
    """The folder with truth.tsv, which is computed again when a judge changes."""
    sources = sorted(HERE.glob("*.java"))
    answers = home / f"answers-{hashlib.sha256(b''.join(map(Path.read_bytes, sources))).hexdigest()[:12]}"
    if not (answers / "done").exists():
        subprocess.run([jdk / "bin/javac", "-Xlint:all", "-Werror", "-d", answers, *sources], check=True)
        subprocess.run([jdk / "bin/java", "-Xmx3g", "-cp", answers, "Oracle", corpus, answers], check=True)
        (answers / "done").touch()
    return answers


@dataclass
class Squid:
    binary: Path

    def call(self, folder: Path, *args: str | Path, ok: tuple[int, ...] = (0,)) -> str:
        command = [self.binary, *args]
        done = subprocess.run(command, cwd=folder, capture_output=True, text=True, timeout=600, check=False)
        if done.returncode not in ok:
            raise RuntimeError(f"{args[0]} exited with {done.returncode}: {done.stderr.strip()[:300]}")
        return done.stdout

    def search(self, folder: Path, query: Path, where: str) -> set[Place]:
        out = self.call(folder, "search", query, where, "--format", "json", ok=(0, 1))
        return {(os.path.normpath(hit["path"]), hit["line"]) for hit in map(json.loads, out.splitlines())}


def compare(hits: set[Place], truth: list[Row]) -> tuple[float, float, list[str]]:
    """Precision, recall, and a few of the wrong and the missed places."""

    def span(row: Row) -> set[Place]:
        return {(row[1], line) for line in range(int(row[2]), int(row[3]) + 1)}

    wrong = sorted(hits.difference(*map(span, truth)))
    needed = [row for row in truth if row[4] == "MUST"]
    missed = [row for row in needed if not span(row) & hits]
    samples = [f"wrong  {path}:{line}" for path, line in wrong[:4]] + [f"missed {r[1]}:{r[2]}" for r in missed[:4]]
    return 1 - len(wrong) / max(len(hits), 1), 1 - len(missed) / max(len(needed), 1), samples


def score_task(squid: Squid, task: Task, truth: list[Row], corpus: Path, verbose: bool) -> bool:
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        (folder / "Example.java").write_text(task.example, encoding="utf-8")
        query = folder / "query.dl"
        try:
            began = time.perf_counter()
            squid.call(folder, "synth", "Example.java", "-d", task.description, "-o", query)
            seconds = time.perf_counter() - began
            fits = {line for _, line in squid.search(folder, query, "Example.java")} == task.marked_lines()
            precision, recall, samples = compare(squid.search(corpus, query, "."), truth)
        except (RuntimeError, subprocess.TimeoutExpired) as error:
            print(f"FAIL {task.name:28} {error}")
            return False
        right = fits and min(precision, recall) >= GOOD
        print(
            f"{'ok  ' if right else 'FAIL'} {task.name:28} {'fits  ' if fits else 'misfit'} precision {precision:.3f}"
            f" recall {recall:.3f} {seconds * 1000:5.0f} ms  {task.description}"
        )
        if verbose and not right:
            lines = query.read_text(encoding="utf-8").splitlines() + samples
            print("\n".join("       " + line for line in lines))
        return right


def score_tasks(squid: Squid, names: list[str], corpus: Path, answers: Path, verbose: bool) -> None:
    truth: dict[str, list[Row]] = defaultdict(list)
    for row in read_rows(answers / "truth.tsv"):
        truth[row[0]].append(row)
    tasks = [task for task in read_tasks() if not names or task.name in names or task.batch in names]
    if not tasks:
        sys.exit("no task or batch has such a name")
    results: dict[str, list[bool]] = defaultdict(list)
    for task in tasks:
        if not any(row[4] == "MUST" for row in truth[task.name]):
            sys.exit(f"the judge finds nothing for {task.name}, so a query that finds nothing would pass")
        results[task.batch].append(score_task(squid, task, truth[task.name], corpus, verbose))
    for batch, right in results.items():
        print(f"{batch}: {sum(right)} of {len(right)} right")
    print(f"in all: {sum(map(sum, results.values()))} of {len(tasks)} right")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("binary", type=Path, help="the squid-dl to score")
    parser.add_argument("names", nargs="*", help="only these tasks or batches, such as batch-03")
    parser.add_argument("-v", "--verbose", action="store_true", help="show wrong queries and sample places")
    parser.add_argument("--modules", default="java.base", help="the JDK modules to search, comma-separated")
    parser.add_argument("--keep", type=Path, default=PROJECT / "target/javac", help="where sources and answers stay")
    args = parser.parse_args()

    squid = Squid(args.binary.resolve())
    jdk = find_jdk()
    home = args.keep.resolve() / args.modules
    corpus = home / "corpus"
    unpack_sources(jdk, args.modules.split(","), corpus)
    answers = ask_javac(jdk, corpus, home)
    score_tasks(squid, args.names, corpus, answers, args.verbose)


if __name__ == "__main__":
    main()
