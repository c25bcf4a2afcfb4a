"""Prints the tokens that CPython's `tokenize` finds, as a line of JSON for each source.

With a number N as its argument, the sources are every Nth file of the standard library. Without one,
they come as a JSON array on the standard input. Offsets count UTF-16 units.
"""

import io
import json
import pathlib
import sys
import sysconfig
import tokenize


def library(step):
    root = pathlib.Path(sysconfig.get_path("stdlib"))
    # The tests of CPython have files that are wrong on purpose.
    left_out = {"site-packages", "test", "tests"}
    paths = [path for path in sorted(root.rglob("*.py")) if left_out.isdisjoint(path.parts)]
    for path in paths[::step]:
        with path.open("rb") as file:
            encoding, _ = tokenize.detect_encoding(file.readline)
        yield path.read_bytes().decode(encoding)


def units(text):
    return len(text) if text.isascii() else len(text.encode("utf-16-le")) // 2


def spans(source):
    lines = io.StringIO(source).readlines() + [""]
    line_starts = [0]
    for line in lines:
        line_starts.append(line_starts[-1] + units(line))

    def offset(row, column):
        return line_starts[row - 1] + units(lines[row - 1][:column])

    # From 3.12 on, an f-string comes in parts. They are joined again here.
    open_strings = []
    for kind, _, start, end, _ in tokenize.generate_tokens(io.StringIO(source).readline):
        name = tokenize.tok_name[kind]
        if name.endswith("STRING_START"):
            open_strings.append(start)
        elif name.endswith("STRING_END"):
            name, start = "STRING", open_strings.pop()
        if not open_strings:
            yield name, offset(*start), offset(*end)


for source in library(int(sys.argv[1])) if sys.argv[1:] else json.load(sys.stdin):
    print(json.dumps({"source": source, "tokens": list(spans(source))}))
