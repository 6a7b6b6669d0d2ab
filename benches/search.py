#!/usr/bin/env python3
"""Time `squid-dl search` on the JDK's sources beside ast-grep, and how indexing scales.

Needs a JDK's `lib/src.zip` and `ast-grep` (`pip install ast-grep-cli`). Every search is a whole
process that synthesizes its query from an example first.
"""

import argparse
import os
import shutil
import statistics
import sys
import tempfile
import time
import zipfile
from collections.abc import Sequence
from pathlib import Path

from measure import Command, Measurement, build, hardware, measure, print_header, print_row

CAST = (
    "Casts from double to float",
    "void f(double d, int n) {\n// Target\nfloat a = (float) d;\nfloat b = (float) n;\nint c = (int) d;\n}",
)
PARAMETER = (
    "Methods with a parameter of type Locale",
    "// Target\nvoid f(Locale where) { }\nvoid g(String name) { }\nLocale h() { return null; }",
)
# A file that nearly all others depend on, and a place in one of its methods.
EDITED, BODY = "java.base/java/lang/String.java", "public boolean isEmpty() {"
TARGETS = {"first search": 2.5, "another query": 0.15, "after editing a body": 0.5}


class Bench:
    def __init__(self, binary: Path, work: Path) -> None:
        self.binary, self.work = binary, work
        self.cache = work / "cache"
        os.environ["XDG_CACHE_HOME"] = str(self.cache)

    def search(self, task: tuple[str, str], trees: Sequence[Path]) -> Measurement:
        sentence, text = task
        example = self.work / "Example.java"
        example.write_text(text)
        return run([self.binary, "search", example, "-d", sentence, *trees])

    def first_search(self, trees: Sequence[Path]) -> Measurement:
        shutil.rmtree(self.cache, ignore_errors=True)
        return self.search(CAST, trees)

    def index_megabytes(self) -> float:
        return sum(file.stat().st_size for file in self.cache.rglob("*") if file.is_file()) / 2**20


def run(command: Command) -> Measurement:
    result = measure(command)
    if result.status != 0:
        sys.exit(f"{command[0]} exited with status {result.status}")
    return result


def unpack(archive: Path, into: Path, prefix: str) -> None:
    with zipfile.ZipFile(archive) as sources:
        sources.extractall(into, [name for name in sources.namelist() if name.startswith(prefix)])
    # An index does not trust the times of files that were written a moment ago.
    time.sleep(2)


def beside_ast_grep(bench: Bench, sources: Path, ast_grep: str, runs: int) -> None:
    trees = [sources / "java.base"]
    edited = sources / EDITED

    def one_round() -> dict[str, Measurement]:
        peer = run([ast_grep, "run", "-l", "java", "-p", "(float) $A", *trees])
        first, repeated = bench.first_search(trees), bench.search(PARAMETER, trees)
        edited.write_text(edited.read_text().replace(BODY, BODY + " length();"))
        return {"ast-grep": peer} | dict(zip(TARGETS, [first, repeated, bench.search(CAST, trees)], strict=True))

    rounds = [one_round() for _ in range(runs)]
    seconds = {name: statistics.median(each[name].seconds for each in rounds) for name in rounds[0]}
    print_header(f"java.base, median of {runs}", ["Command", "Seconds", "MB", "Times ast-grep", "Target"])
    for name, median in seconds.items():
        megabytes = max(each[name].megabytes for each in rounds)
        print_row(
            [name, f"{median:.3f}", f"{megabytes:.0f}", f"{median / seconds['ast-grep']:.2f}", TARGETS.get(name, "")]
        )


def scaling(bench: Bench, sources: Path) -> None:
    columns = ["Sources", "Files", "MB of text", "Seconds", "Seconds for 100 MB", "Peak MB", "Index MB"]
    print_header("A first search of more and more of the JDK", columns)
    modules = sorted(sources.iterdir())
    for name, prefix in [("java.base", "java.base"), ("java.*", "java."), ("all modules", "")]:
        trees = [module for module in modules if module.name.startswith(prefix)]
        sizes = [file.stat().st_size / 2**20 for tree in trees for file in tree.rglob("*.java")]
        result = bench.first_search(trees)
        times = [f"{result.seconds:.1f}", f"{100 * result.seconds / sum(sizes):.1f}"]
        print_row(
            [name, len(sizes), f"{sum(sizes):.0f}", *times, f"{result.megabytes:.0f}", f"{bench.index_megabytes():.0f}"]
        )


def default_archive() -> Path:
    javac = Path(shutil.which("javac") or "javac").resolve()
    return Path(os.environ.get("JAVA_HOME", javac.parent.parent)) / "lib/src.zip"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--binary", type=Path, help="a squid-dl to time (default: build one)")
    parser.add_argument("--sources", type=Path, default=default_archive(), help="the JDK's src.zip")
    parser.add_argument("--ast-grep", default="ast-grep", help="the peer's command")
    parser.add_argument("--part", choices=["peer", "scaling"], help="run only this part")
    parser.add_argument("--runs", type=int, default=5)
    args = parser.parse_args()
    if not args.sources.is_file():
        parser.error(f"there is no {args.sources}: give a JDK's src.zip with --sources")
    if args.part != "scaling" and not shutil.which(args.ast_grep):
        parser.error("ast-grep is not installed: pip install ast-grep-cli")

    binary = args.binary or build("squid-dl")
    print(hardware())
    with tempfile.TemporaryDirectory() as work:
        bench, sources = Bench(binary, Path(work)), Path(work) / "jdk"
        unpack(args.sources, sources, "java.base/" if args.part == "peer" else "")
        if args.part != "scaling":
            beside_ast_grep(bench, sources, args.ast_grep, args.runs)
        if args.part != "peer":
            scaling(bench, sources)


if __name__ == "__main__":
    main()
