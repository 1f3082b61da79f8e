"""The package's modules import each other one way."""
import ast
import graphlib
import unittest
from pathlib import Path

import polarsearch


def imported(path: Path) -> set[str]:
    """Return the sibling modules that a file imports, for types too."""
    names = set()
    for node in ast.walk(ast.parse(path.read_text())):
        if not isinstance(node, ast.ImportFrom) or node.level == 0:
            continue
        if node.module:
            names.add(node.module)
        else:
            names.update(alias.name for alias in node.names)
    return names


class ImportsTest(unittest.TestCase):
    def test_there_is_no_circle(self) -> None:
        folder = Path(polarsearch.__file__).parent
        graph = {path.stem: imported(path) for path in folder.glob("*.py")}

        # The sorter raises an error that names the modules of a circle.
        order = list(graphlib.TopologicalSorter(graph).static_order())
        self.assertLess(order.index("_errors"), order.index("_search"))
