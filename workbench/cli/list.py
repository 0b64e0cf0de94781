"""`workbench list`."""

from argparse import ArgumentParser, Namespace

from workbench.cli import DONE, options
from workbench.listing import KINDS, listing
from workbench.render import catalogue, text


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("kind", nargs="?", metavar="KIND", help=f"only {' or '.join(KINDS)}")
    options.add(parser, "--json", "--load", problem="only what concerns this problem")


def execute(args: Namespace) -> int:
    entries = listing(args.kind, problem=args.problem)
    if args.json:
        for entry in entries:
            options.emit(entry)
        return DONE
    for index, (title, headers, rows) in enumerate(catalogue.tables(entries)):
        if index:
            print()
        text.table(headers, rows, title)
    return DONE
