"""Runs a script as Sage runs a .sage file. Usage: python3 -m sage FILE.

Each whole number in its text becomes an Integer, and ^ becomes a power.
"""
import ast
import operator
import sys
from pathlib import Path
from typing import Any, Callable


class Integer:
    """Like Sage's, this is no int, so the methods of int do not take it."""

    def __init__(self, value: Any) -> None:
        self.value = operator.index(value)

    def __index__(self) -> int:
        return self.value

    def __bool__(self) -> bool:
        return self.value != 0

    def __neg__(self) -> "Integer":
        return Integer(-self.value)

    def __str__(self) -> str:
        return str(self.value)


def forward(name: str, result: Callable[[Any], Any]) -> None:
    """Gives Integer an operator of int, with the Integer on either side."""
    operation = getattr(operator, f"__{name}__")

    def on_left(self: Integer, other: Any) -> Any:
        return result(operation(self.value, operator.index(other)))

    def on_right(self: Integer, other: Any) -> Any:
        return result(operation(operator.index(other), self.value))

    setattr(Integer, f"__{name}__", on_left)
    setattr(Integer, f"__r{name}__", on_right)


for name in "add sub mul floordiv pow lshift rshift and or xor".split():
    forward(name, Integer)
for name in "eq ne lt le gt ge".split():
    forward(name, bool)


class Preparser(ast.NodeTransformer):
    def visit_Constant(self, node: ast.Constant) -> ast.AST:
        if type(node.value) is not int:
            return node
        return ast.Call(ast.Name("Integer", ast.Load()), [node], [])

    def visit_BitXor(self, node: ast.BitXor) -> ast.AST:
        return ast.Pow()


path = Path(sys.argv[1])
tree = Preparser().visit(ast.parse(path.read_text()))
code = compile(ast.fix_missing_locations(tree), path, "exec")
exec(code, {"Integer": Integer})
