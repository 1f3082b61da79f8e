"""The package keeps the public names of each release."""
import json
import unittest
from pathlib import Path
from typing import Any
from unittest import mock

import polarsearch
from public_names import breaks, describe

RELEASED = Path(__file__).resolve().parent / "released"


def broken() -> list[str]:
    """Return what the package, as it is now, breaks of any release."""
    today = describe(polarsearch)
    return [f"release {path.stem}: {change}"
            for path in sorted(RELEASED.glob("*.json"))
            for change in breaks(json.loads(path.read_text()), today)]


class ReleasedTest(unittest.TestCase):
    def test_the_released_names_are_kept(self) -> None:
        changes = broken()
        if changes:
            self.fail("add and forward instead:\n" + "\n".join(changes))


class CheckerTest(unittest.TestCase):
    """Each test changes the package for a moment, and must be found out."""

    def assert_broken(self, change: str) -> None:
        self.assertIn(f"release 0.2.0: {change}", broken())

    def test_a_lost_function(self) -> None:
        with mock.patch.dict(vars(polarsearch)):
            del polarsearch.improve
            self.assert_broken("improve is gone")

    def test_a_lost_attribute(self) -> None:
        with mock.patch.dict(polarsearch.Origin.__annotations__):
            del polarsearch.Origin.__annotations__["walker"]
            self.assert_broken("Origin.walker is gone")
            self.assert_broken("Found.walker is gone")

    def test_a_property_that_became_a_method(self) -> None:
        with mock.patch.object(polarsearch.Result, "function", lambda _: 0):
            self.assert_broken("Result.function no longer is an attribute")

    def test_a_lost_base(self) -> None:
        class Refusal(polarsearch.Error):
            pass

        with mock.patch.object(polarsearch, "InputError", Refusal):
            self.assert_broken("InputError no longer derives from ValueError")

    def test_other_parameters(self) -> None:
        def evaluate(criteria: Any, f: Any, *, rank: bool = True,
                     more: int) -> None:
            pass

        with mock.patch.object(polarsearch, "evaluate", evaluate):
            self.assert_broken("evaluate(witness) is gone")
            self.assert_broken("evaluate(f) no longer has position 0")
            self.assert_broken("evaluate(criteria) no longer defaults to None")
            self.assert_broken("evaluate(rank) no longer defaults to False")
            self.assert_broken("evaluate(more) is new, and must be given")

    def test_a_new_default_and_a_new_option_pass(self) -> None:
        def text(self: Any, form: str = "hex", width: int = 0) -> None:
            pass

        before = broken()
        with mock.patch.object(polarsearch.Function, "text", text):
            self.assertEqual(broken(), before)
