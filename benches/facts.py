#!/usr/bin/env python3
"""Times synthesis over a million rows, beside the time that it takes just to load them."""

import argparse
import random
import sys
import tempfile
from collections.abc import Iterable, Sequence
from pathlib import Path

from measure import Command, build, compare, hardware, print_header, print_row

SCHEMA = """
.type Customer <: number
.type Product <: number
.type Order <: number
.type City <: symbol
.type Category <: symbol
.decl customer(id: Customer, city: City)
.decl product(id: Product, category: Category, origin: City)
.decl orders(id: Order, customer: Customer, product: Product)
.decl vip(customer: Customer)
.decl recalled(product: Product)
.input customer, product, orders, vip, recalled
.decl notify(customer: Customer, product: Product)
"""


def write_rows(path: Path, rows: Iterable[Sequence[object]]) -> None:
    path.write_text("".join("\t".join(map(str, row)) + "\n" for row in rows))


def generate(directory: Path) -> dict[str, tuple[str, int]]:
    """Writes the facts. Returns each task, with the number of rows that the intended rule gives."""
    rng = random.Random(1)
    cities = [f"city{number}" for number in range(300)]
    customers = [(key, rng.choice(cities)) for key in range(200_000)]
    products = [(key, rng.choice(["toy", "tool", "food"]), rng.choice(cities)) for key in range(50_000)]
    orders = [(key, rng.randrange(len(customers)), rng.randrange(len(products))) for key in range(700_000)]
    vip = set(rng.sample(range(len(customers)), 45_000))
    recalled = set(rng.sample(range(len(products)), 5_000))
    (directory / "schema.dl").write_text(SCHEMA)
    write_rows(directory / "customer.facts", customers)
    write_rows(directory / "product.facts", products)
    write_rows(directory / "orders.facts", orders)
    write_rows(directory / "vip.facts", zip(sorted(vip)))
    write_rows(directory / "recalled.facts", zip(sorted(recalled)))

    urgent = [order for order in orders if order[1] in vip and order[2] in recalled]
    misses = [order for order in orders if order[1] in vip and order[2] not in recalled][:3]
    misses += [order for order in orders if order[1] not in vip and order[2] in recalled][:3]
    local = [key for key, buyer, item in urgent if customers[buyer][1] == products[item][2]]
    toys = [key for key, _, item in orders if products[item][1] == "toy"]
    others = [key for key, _, item in orders[:100] if products[item][1] != "toy"]

    def labels(target: str, positive: Sequence[object], negative: Sequence[object]) -> str:
        return f"target: {target}\npositive: {positive}\nnegative: {negative}\n"

    keys = labels("orders", [order[0] for order in urgent[:5]], [order[0] for order in misses])
    unordered = [[urgent[0][1], urgent[1][2]]]
    pairs = labels("notify", [[*order[1:]] for order in urgent[:5]], [[*order[1:]] for order in misses] + unordered)
    return {
        "select, with a sentence": (keys + "description: Orders of a recalled product by a vip", len(urgent)),
        "select, 11 labels": (keys, len(urgent)),
        "derive pairs, 12 labels": (pairs, len({order[1:] for order in urgent})),
        "select, all others negative": (f"target: orders\npositive: {local}", len(local)),
        "select, only a constant fits": (labels("orders", toys[:8], others[:10]), len(toys)),
    }


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--binary", type=Path, help="default: a fresh release build")
    parser.add_argument("--runs", type=int, default=3)
    args = parser.parse_args()
    binary: Path = args.binary or build("squid-dl")
    with tempfile.TemporaryDirectory() as name:
        directory = Path(name)
        tasks = generate(directory)
        commands: dict[str, Command] = {"load": [binary, "schema", directory]}
        for number, (title, (text, _)) in enumerate(tasks.items()):
            file = directory / f"{number}.yaml"
            file.write_text(f"facts: .\n{text}\n")
            commands[title] = [binary, "search", file, directory, "--format", "json", "--timeout", "60s"]
        results = compare(commands, args.runs)

    load = results.pop("load")
    print_header(
        f"A million rows ({hardware()}); loading takes {load.seconds:.2f} s",
        ["Task", "s", "× loading", "Rows as meant"],
    )
    verdicts = {title: len(result.output.splitlines()) == tasks[title][1] for title, result in results.items()}
    for title, result in results.items():
        print_row(
            [title, f"{result.seconds:.2f}", f"{result.seconds / load.seconds:.1f}", "yes" if verdicts[title] else "no"]
        )
    return not all(verdicts.values())


if __name__ == "__main__":
    sys.exit(main())
