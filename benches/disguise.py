"""Rewrites of a workload that change no result, and so should not change the speed."""

import random
import re
from collections.abc import Callable
from pathlib import Path

ATOM = re.compile(r"(\w+)\(([^()]*)\)")
Disguise = Callable[[str, Path, Path], str]
"""Takes a program and its fact directory, fills a new fact directory, and returns the new program."""


def relations(program: str) -> list[str]:
    return re.findall(r"\.decl (\w+)", program)


def rename(program: str, facts: Path, new_facts: Path) -> str:
    """Meaningless names, which sort in the opposite order."""
    names = {old: f"r{n}" for n, old in enumerate(sorted(relations(program), reverse=True))}
    for file in facts.glob("*.facts"):
        (new_facts / f"{names[file.stem]}.facts").symlink_to(file)

    def rewrite(line: str) -> str:
        word = r"\w+" if line.startswith((".input", ".printsize")) else r"\w+(?=\()"
        return re.sub(word, lambda found: names.get(found[0], found[0]), line)

    return "\n".join(map(rewrite, program.splitlines()))


def swap_columns(program: str, facts: Path, new_facts: Path) -> str:
    """Every relation with its columns in the opposite order."""
    for file in facts.glob("*.facts"):
        with file.open() as rows, (new_facts / file.name).open("w") as swapped:
            swapped.writelines("\t".join(row[:-1].split("\t")[::-1]) + "\n" for row in rows)
    declared = relations(program)

    def rewrite(atom: re.Match[str]) -> str:
        arguments = atom[2].split(", ")[:: -1 if atom[1] in declared else 1]
        return f"{atom[1]}({', '.join(arguments)})"

    return ATOM.sub(rewrite, program)


def reorder_bodies(program: str, facts: Path, new_facts: Path) -> str:
    """Every body in another order."""
    for file in facts.glob("*.facts"):
        (new_facts / file.name).symlink_to(file)
    shuffler = random.Random(1)

    def rewrite(body: re.Match[str]) -> str:
        literals = re.split(r", (?![^(]*\))", body[1])
        order = literals[:]
        while order == literals and len(set(literals)) > 1:
            shuffler.shuffle(order)
        return f":- {', '.join(order)}."

    return re.sub(r":- (.*)\.$", rewrite, program, flags=re.MULTILINE)


DISGUISES: dict[str, Disguise] = {
    "renamed": rename,
    "columns swapped": swap_columns,
    "bodies reordered": reorder_bodies,
}
