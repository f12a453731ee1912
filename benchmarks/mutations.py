"""How many one-line faults the tests catch.

    python benchmarks/mutations.py pipeline/icebasin/physics --tests tests/physics --count 100 --seed 1

Each fault is planted alone in a temporary copy of the tree, with no reference data beside it. It is caught if the tests
fail or hang. A fault that changes no result, such as one in a tolerance, still counts as a survivor.
"""

import argparse
import ast
import copy
import os
import random
import shutil
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from importlib.util import cache_from_source
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
PACKAGES = {"icebasin": "pipeline", "icebasin_schemas": "schemas"}
NOT_COPIED = shutil.ignore_patterns(".*", "__pycache__", "build", "dist", "venv")

OTHER_OPERATOR = {ast.Add: ast.Sub, ast.Sub: ast.Add, ast.Mult: ast.Div, ast.Div: ast.Mult}
OPPOSITE_COMPARISON = {
    ast.Lt: ast.GtE,
    ast.GtE: ast.Lt,
    ast.Gt: ast.LtE,
    ast.LtE: ast.Gt,
    ast.Eq: ast.NotEq,
    ast.NotEq: ast.Eq,
}
OTHER_EXTREME = {
    "min": "max",
    "max": "min",
    "minimum": "maximum",
    "maximum": "minimum",
    "fmin": "fmax",
    "fmax": "fmin",
    "nanmin": "nanmax",
    "nanmax": "nanmin",
}
MESSAGE_MAKERS = {"info", "warning", "error"}


@dataclass(frozen=True)
class Fault:
    file: Path  # from the root of the tree
    node: ast.AST
    replacement: ast.AST

    def __str__(self):
        return f"{self.file}:{self.node.lineno}: {ast.unparse(self.node)}  ->  {ast.unparse(self.replacement)}"

    def planted_in(self, source: bytes) -> bytes:
        """The source with this fault in it. The parser counts columns in bytes."""
        lines = source.splitlines(keepends=True)
        start = len(b"".join(lines[: self.node.lineno - 1])) + self.node.col_offset
        end = len(b"".join(lines[: self.node.end_lineno - 1])) + self.node.end_col_offset
        text = ast.unparse(self.replacement)
        if isinstance(self.node, ast.expr):
            text = f"({text})"
        return source[:start] + text.encode() + source[end:]


def is_message(node):
    if isinstance(node, ast.Call) and isinstance(node.func, ast.Name):
        return node.func.id in MESSAGE_MAKERS
    return isinstance(node, ast.JoinedStr | ast.Raise)


def working_nodes(node):
    """The node and all below it, less annotations and messages."""
    if is_message(node):
        return
    yield node
    annotations = getattr(node, "annotation", None), getattr(node, "returns", None)
    for child in ast.iter_child_nodes(node):
        if child not in annotations:
            yield from working_nodes(child)


def wrong_number(number):
    if isinstance(number, int) or number == 0:
        return number + 1
    return number * 1.25


def spoiled(node):
    """The node with a fault in it, or None if we have no fault for its kind."""
    wrong = copy.copy(node)
    if isinstance(node, ast.BinOp | ast.AugAssign) and type(node.op) in OTHER_OPERATOR:
        wrong.op = OTHER_OPERATOR[type(node.op)]()
    elif isinstance(node, ast.Compare) and type(node.ops[0]) in OPPOSITE_COMPARISON:
        wrong.ops = [OPPOSITE_COMPARISON[type(node.ops[0])](), *node.ops[1:]]
    elif isinstance(node, ast.Attribute) and node.attr in OTHER_EXTREME:
        wrong.attr = OTHER_EXTREME[node.attr]
    elif isinstance(node, ast.Name) and node.id in OTHER_EXTREME:
        wrong.id = OTHER_EXTREME[node.id]
    elif isinstance(node, ast.Constant) and type(node.value) in (int, float):
        wrong.value = wrong_number(node.value)
    elif isinstance(node, ast.UnaryOp) and not isinstance(node.op, ast.UAdd):
        return node.operand
    else:
        return None
    return wrong


def possible_faults(tree, targets):
    files = set()
    for target in targets:
        if (tree / target).is_file():
            files.add(tree / target)
        else:
            files.update((tree / target).rglob("*.py"))
    faults = []
    for file in sorted(files):
        for node in working_nodes(ast.parse(file.read_bytes())):
            replacement = spoiled(node)
            if replacement is not None:
                faults.append(Fault(file.relative_to(tree), node, replacement))
    return faults


def run_python(tree, arguments, timeout=None):
    """Run Python with the copy's packages ahead of any that are installed."""
    search_path = os.pathsep.join(str(tree / folder) for folder in PACKAGES.values())
    environment = os.environ | {"PYTHONPATH": search_path}
    command = [sys.executable, *arguments]
    return subprocess.run(command, cwd=tree, env=environment, timeout=timeout, capture_output=True, text=True)


def run_tests(tree, tests, timeout=None):
    return run_python(tree, ["-m", "pytest", "-x", "-q", "--tb=line", "-p", "no:cacheprovider", *tests], timeout)


def check_that_the_copy_is_imported(tree):
    for package in PACKAGES:
        imported = run_python(tree, ["-c", f"import {package}; print({package}.__file__)"])
        if not Path(imported.stdout.strip()).is_relative_to(tree):
            sys.exit(f"{package} is not imported from the copy: {imported.stdout}{imported.stderr}")


def seconds_to_pass(tree, tests):
    began = time.perf_counter()
    result = run_tests(tree, tests)
    if result.returncode != 0:
        sys.exit(f"The tests fail with no fault planted:\n{result.stdout}{result.stderr}")
    return time.perf_counter() - began


def rewrite(file, source):
    file.write_bytes(source)
    # Python would trust the old bytecode of a file with the same size and the same second of change.
    Path(cache_from_source(str(file))).unlink(missing_ok=True)


def is_caught(fault, tree, tests, timeout):
    file = tree / fault.file
    source = file.read_bytes()
    rewrite(file, fault.planted_in(source))
    try:
        return run_tests(tree, tests, timeout).returncode != 0
    except subprocess.TimeoutExpired:
        print(f"hung: {fault}", flush=True)
        return True
    finally:
        rewrite(file, source)


def path_in_tree(text):
    """A path from the root, so that it names the copy's file and never the original."""
    path = Path(text).resolve()
    if not path.exists() or not path.is_relative_to(ROOT):
        raise argparse.ArgumentTypeError(f"{text} is not a file or folder of this tree")
    return path.relative_to(ROOT)


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("targets", nargs="+", type=path_in_tree, help="folders or files to plant faults in")
    parser.add_argument("--tests", nargs="+", type=path_in_tree, required=True, help="tests to run, quickest first")
    parser.add_argument("--count", type=int, default=100, help="how many faults to sample")
    parser.add_argument("--seed", type=int, default=0)
    options = parser.parse_args()

    with tempfile.TemporaryDirectory() as folder:
        tree = Path(folder).resolve() / "tree"
        shutil.copytree(ROOT, tree, ignore=NOT_COPIED)
        check_that_the_copy_is_imported(tree)
        possible = possible_faults(tree, options.targets)
        if not possible or options.count < 1:
            sys.exit("There is no fault to plant.")
        sample = random.Random(options.seed).sample(possible, min(options.count, len(possible)))
        timeout = 30 + 5 * seconds_to_pass(tree, options.tests)
        caught = 0
        for fault in sample:
            if is_caught(fault, tree, options.tests, timeout):
                caught += 1
            else:
                print(f"survived: {fault}", flush=True)
    share = caught / len(sample)
    print(
        f"Caught {caught} of {len(sample)} faults ({share:.0%}), out of {len(possible)} possible; seed {options.seed}."
    )


if __name__ == "__main__":
    main()
