"""Describe the package's public names, and compare two descriptions.

A description maps each name to the facts that a program can depend on. Run as
a script, this prints the description of the package that Python finds.
"""
import dataclasses
import inspect
import json
from collections.abc import Callable
from types import ModuleType
from typing import Any

import polarsearch

Description = dict[str, list[str]]

# Programs call these methods without naming them.
PROTOCOLS = {"__array__", "__iter__", "__next__"}
REQUIRED = "must be given"


def describe(package: ModuleType) -> Description:
    """Return the facts of the names in __all__, and of all within them."""
    names: Description = {}
    for name in package.__all__:
        if not hasattr(package, name):
            continue
        value = getattr(package, name)
        if inspect.isclass(value):
            names.update(_describe_class(name, value))
        elif inspect.isfunction(value):
            names[name] = ["is a function"]
            names.update(_describe_parameters(name, value))
        else:
            names[name] = []
    return names


def breaks(released: Description, today: Description) -> list[str]:
    """Return the changes that can break a program written for the release."""
    broken = []
    for name, facts in released.items():
        if name not in today:
            broken.append(f"{name} is gone")
            continue
        # A parameter may gain a default.
        broken += [f"{name} no longer {fact}" for fact in facts
                   if fact not in today[name] and fact != REQUIRED]

    for name, facts in today.items():
        owner = name.partition("(")[0]
        if REQUIRED in facts and owner in released and name not in released:
            broken.append(f"{name} is new, and {REQUIRED}")
    return broken


def _describe_class(name: str, kind: type) -> Description:
    bases = [base.__name__ for base in kind.__mro__[1:] if _is_public(base)]
    names = {name: ["is a class", *(f"derives from {b}" for b in bases)]}

    # Programs make only these themselves. The package makes all others.
    if dataclasses.is_dataclass(kind) or issubclass(kind, tuple):
        names.update(_describe_parameters(name, kind))

    for member in _members(kind):
        path = f"{name}.{member}"
        value = getattr(kind, member, inspect.Parameter.empty)
        if inspect.isfunction(value):
            names[path] = ["is a method"]
            names.update(_describe_parameters(path, value))
        elif value is None:
            names[path] = ["is an attribute", "defaults to None"]
        else:
            names[path] = ["is an attribute"]
    return names


def _is_public(kind: type) -> bool:
    is_exported = kind.__name__ in polarsearch.__all__
    is_builtin = kind.__module__ == "builtins" and kind is not object
    return is_exported or is_builtin


def _members(kind: type) -> list[str]:
    """Return the public members that a class has from the package."""
    members: set[str] = set()
    for base in kind.__mro__:
        if base.__module__.startswith(polarsearch.__name__):
            members.update(vars(base), getattr(base, "__annotations__", {}))
    return sorted(member for member in members
                  if not member.startswith("_") or member in PROTOCOLS)


def _describe_parameters(name: str, call: Callable[..., Any]) -> Description:
    parameters = [p for p in inspect.signature(call).parameters.values()
                  if p.name != "self"]
    names = {}
    for position, p in enumerate(parameters):
        facts = []
        if p.kind in (p.POSITIONAL_ONLY, p.POSITIONAL_OR_KEYWORD):
            facts.append(f"has position {position}")
        if p.kind in (p.KEYWORD_ONLY, p.POSITIONAL_OR_KEYWORD):
            facts.append("is a keyword")

        if p.kind in (p.VAR_POSITIONAL, p.VAR_KEYWORD):
            facts.append(f"is {p.kind.description}")
        elif p.default is p.empty:
            facts.append(REQUIRED)
        else:
            facts.append(f"defaults to {p.default!r}")
        names[f"{name}({p.name})"] = facts
    return names


if __name__ == "__main__":
    lines = [f"  {json.dumps(name)}: {json.dumps(facts)}"
             for name, facts in sorted(describe(polarsearch).items())]
    print("{\n" + ",\n".join(lines) + "\n}")
