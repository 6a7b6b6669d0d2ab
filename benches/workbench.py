#!/usr/bin/env python3
"""Time the workbench's loop on a Java tree: a first query, then answers that refine it.

    unzip -q "$JAVA_HOME/lib/src.zip" 'java.base/*' -d /tmp/jdk
    benches/workbench.py /tmp/jdk/java.base

A refinement is what one click on a match costs: recording the answer, synthesizing again,
searching the whole tree, choosing the next question, and sending the first page.
"""

import argparse
import http.client
import json
import os
import statistics
import subprocess
import tempfile
import time
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

from measure import build, hardware, print_header, print_row

# A sentence and an example. The last leaves open what is meant, so answers change its query.
TASKS = {
    "Comparisons of two strings with ==": """class A { void f(String a, String b, int n) {
        // Target
        boolean x = a == b;
        boolean y = n == 1;
    } }""",
    "Casts from double to float": """class A { void f(double d, long n) {
        // Target
        float x = (float) d;
        float y = (float) n;
    } }""",
    "Methods like these": """class A {
        // Target
        public static synchronized void f() { }
        // Target
        public static synchronized int g(int x) { return x; }
        void h() { }
        int i(int y) { return y; }
    }""",
}

# What a match of that last task must say to be wanted.
MEANT = {"Methods like these": "synchronized"}


def call(address: str, route: str, body: object) -> Any:
    connection = http.client.HTTPConnection(address)
    headers = {"Content-Type": "application/json"}
    connection.request("POST", f"/api/{route}", json.dumps(body), headers)
    response = connection.getresponse()
    if response.status != 200:
        raise SystemExit(f"{route}: {response.read().decode()}")
    return json.load(response)


def refine(address: str, sentence: str, source: str, rounds: int) -> list[object]:
    """Answers the page's question, or else judges a match, `rounds` times over."""
    answers: list[Any] = []
    task = {"description": sentence, "source": source, "marks": [], "answers": answers}
    began = time.perf_counter()
    outcome = call(address, "synthesize", task)
    first = time.perf_counter() - began
    times = []
    for turn in range(rounds):
        matches = outcome["results"]["matches"]
        match = outcome["question"]["match"] if outcome["question"] else matches[turn * 7 % len(matches)]
        wanted = MEANT.get(sentence, "") in match["excerpt"][1].split("{")[0]
        began = time.perf_counter()
        answers.append(call(address, "answer", {"place": match["place"], "wanted": wanted}))
        outcome = call(address, "synthesize", task)
        times.append(time.perf_counter() - began)
        if not outcome["results"]:
            raise SystemExit(f"{sentence}: {outcome['problems']}")
    seconds = [first, statistics.median(times), max(times)]
    return [sentence, outcome["results"]["total"], *(f"{each:.2f}" for each in seconds)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("tree", type=Path, help="the Java sources to search")
    parser.add_argument("--binary", type=Path, help="the squid-dl to time (default: build it)")
    parser.add_argument("--rounds", type=int, default=5, help="answers for each task")
    args = parser.parse_args()
    command = [args.binary or build("squid-dl"), "serve", args.tree, "--port", "0"]
    with tempfile.TemporaryDirectory() as cache:
        environment = {**os.environ, "XDG_CACHE_HOME": cache}
        with subprocess.Popen(command, stdout=subprocess.PIPE, env=environment, text=True) as server:
            try:
                assert server.stdout
                address = urlsplit(server.stdout.readline()).netloc
                columns = ["Task", "Matches", "First query", "Median refinement", "Slowest"]
                print_header(f"Seconds on {args.tree.name}; {hardware()}", columns)
                for sentence, source in TASKS.items():
                    print_row(refine(address, sentence, source, args.rounds))
            finally:
                server.terminate()


if __name__ == "__main__":
    main()
