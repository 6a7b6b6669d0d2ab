#!/usr/bin/env python3
"""Score squid-dl's targets and types against javac's, on sources whose libraries are class files.

By default the sources are the JDK's java.net.http alone, so all of java.base is read from the JDK's
image. Needs a JDK 17 or later and, for its modules, its lib/src.zip.
"""

import argparse
import os
import shutil
import subprocess
import sys
import tempfile
import zipfile
from collections import Counter, defaultdict
from pathlib import Path

HERE = Path(__file__).resolve().parent
ASPECTS = {
    "call": "targets of method calls",
    "constructor": "targets of constructor calls",
    "reference": "targets of method references",
    "field": "targets of field accesses",
    "type": "types of expressions",
}

# A path, a start, an end and an aspect.
Site = tuple[str, str, str, str]


def read_rows(file: Path) -> list[list[str]]:
    return [line.split("\t") for line in file.read_text(encoding="utf-8").splitlines()]


def find_jdk() -> Path:
    javac = shutil.which("javac")
    home = os.environ.get("JAVA_HOME") or (javac and Path(javac).resolve().parent.parent)
    return Path(home) if home else sys.exit("no JDK was found through JAVA_HOME or PATH")


def unpack(jdk: Path, modules: list[str], sources: Path) -> Path:
    with zipfile.ZipFile(jdk / "lib/src.zip") as archive:
        archive.extractall(sources, [name for name in archive.namelist() if name.split("/")[0] in modules])
    return sources


def ask_javac(jdk: Path, sources: Path, work: Path) -> dict[Site, str]:
    # Long concatenations overflow the stack that javac has by default.
    subprocess.run([jdk / "bin/java", "-Xss64m", HERE / "Bindings.java", sources, work / "javac.tsv"], check=True)
    return {(path, start, end, aspect): value for path, start, end, aspect, value in read_rows(work / "javac.tsv")}


def ask_squid(binary: Path, jdk: Path, sources: Path, work: Path) -> dict[Site, set[str]]:
    subprocess.run([binary, "extract", ".", "--jdk", jdk, "-o", work / "facts"], cwd=sources, check=True)
    subprocess.run([binary, "run", HERE / "bindings.dl", "-F", work / "facts", "-D", work], check=True)
    found = defaultdict(set)
    for path, line, column, end_line, end_column, aspect, full_name, value in read_rows(work / "binding.csv"):
        owner = full_name.rpartition(".")[0].rpartition(".")[2]
        site = (os.path.normpath(path), f"{line}:{column}", f"{end_line}:{end_column}", aspect)
        found[site].add(value if aspect == "type" else f"{owner}.{value}")
    return found


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("binary", type=Path, help="the squid-dl to score")
    parser.add_argument("--modules", default="java.net.http", help="the JDK modules to search, comma-separated")
    parser.add_argument("--sources", type=Path, help="a tree that needs only the JDK, instead of modules")
    parser.add_argument("-v", "--verbose", action="store_true", help="show a sample of the differences")
    args = parser.parse_args()

    jdk = find_jdk()
    with tempfile.TemporaryDirectory() as scratch:
        work = Path(scratch)
        sources = args.sources or unpack(jdk, args.modules.split(","), work / "sources")
        truth = ask_javac(jdk, sources, work)
        found = ask_squid(args.binary.resolve(), jdk, sources, work)
        library_calls = len(read_rows(work / "library_call.csv"))

    differ = [site for site, value in truth.items() if found.get(site) != {value}]
    if args.verbose:
        for site in differ[:: len(differ) // 40 + 1]:
            print(*site, "javac:", truth[site], "found:", sorted(found.get(site, ())))
    totals, wrong = Counter(site[3] for site in truth), Counter(site[3] for site in differ)
    for aspect, label in ASPECTS.items():
        if total := totals[aspect]:
            print(f"{label}: {total - wrong[aspect]} of {total} as javac has them ({1 - wrong[aspect] / total:.2%})")
    print(f"{library_calls} of the calls go to methods with no source")


if __name__ == "__main__":
    main()
