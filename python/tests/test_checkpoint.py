"""The argument checkpoint."""
import os
import random
from pathlib import Path

import polarsearch
from folders import Case
from polarsearch import InputError, ProgramWarning


class CheckpointTest(Case):
    def test_keeps_answers_and_warns_of_damage(self) -> None:
        f = f"{random.Random(1).getrandbits(1 << 17):032768x}"
        first = polarsearch.evaluate(f, ["ai"], input="hex", checkpoint="kept")
        files = list(Path("kept").iterdir())
        self.assertTrue(files)

        for file in files:
            file.write_bytes(file.read_bytes()[:-1])
        with self.assertWarnsRegex(ProgramWarning, "damaged or cut short"):
            again = list(polarsearch.evaluate_many(
                [f], ["ai"], input="hex", checkpoint=Path("kept")))
        self.assertEqual(again, [first])

    def test_refuses_what_is_no_folder(self) -> None:
        Path("file").touch()
        for path in ["", os.path.join("file", "kept")]:
            with self.assertRaisesRegex(InputError, "checkpoint: "):
                polarsearch.evaluate("x0*x1", checkpoint=path)
