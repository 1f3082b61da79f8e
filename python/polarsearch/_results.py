"""The program's JSON, typed. docs/files.md explains the keys.

What was not computed, or does not apply, is None. A test in
host/internal/command/calls reads this file, and holds it to the program's own
types.
"""
from typing import Any, Optional, Union

from ._function import Function
from ._record import Record


class Certificate(Record):
    """A proof that the algebraic immunity is optimal."""

    subgroup: int
    generator: int


class Pair(Record):
    """d(e), the least degree of f·g for deg g ≤ e, or the bounds on it."""

    e: int
    d: Optional[int]
    d_at_least: Optional[int] = None
    d_at_most: Optional[int] = None


class Known(Record):
    """Each is "computed", "proved", "proved and computed" or "not checked"."""

    balanced: str
    nonlinearity: str
    degree: str
    algebraic_immunity: str
    faa_good: str


class Criteria(Record):
    """What both an evaluation and a search's result say of a function."""

    format: int
    version: str
    n: int
    weight: int
    balanced: bool
    nonlinearity: Optional[int]
    degree: Optional[int]
    algebraic_immunity: Optional[int]
    algebraic_immunity_at_least: Optional[int] = None
    algebraic_immunity_at_most: Optional[int] = None
    certificate: Optional[Certificate] = None
    faa: Optional[list[Pair]]
    faa_good: Optional[bool]
    faa_checked_to: int
    fast_algebraic_immunity: Optional[int]
    good: Optional[bool]
    resilient: Optional[bool] = None
    good_resilient: Optional[bool] = None
    known: Known
    left_out: Optional[list[str]] = None


class WalshCount(Record):
    """How often a value occurs in the Walsh spectrum."""

    value: int
    count: int


class Annihilator(Record):
    """A nonzero g whose product with `of`, "f" or "f + 1", is zero."""

    of: str
    degree: int
    hex: str


class PairWitness(Record):
    """A nonzero g with deg g ≤ e and deg f·g ≤ d, if there is one."""

    e: int
    d: int
    hex: Optional[str]


class AnnihilatorSpace(Record):
    """The annihilators of one function, with each of the basis as hex."""

    dimension: int
    basis: Optional[list[str]]


class Annihilators(Record):
    """Those of f and of f + 1, up to a degree."""

    degree: int
    of_f: Optional[AnnihilatorSpace]
    of_complement: Optional[AnnihilatorSpace]


class Aside(Record):
    """Text that was passed over, such as a title or a comment."""

    line: int
    kind: str
    text: str


class Evaluation(Criteria):
    """The criteria of one function."""

    source: Optional[str] = None
    label: Optional[str] = None
    read_as: Optional[str] = None
    passed_over: Optional[list[Aside]] = None
    component: Optional[int] = None
    walsh_at_zero: Optional[int]
    walsh_distribution: Optional[list[WalshCount]]
    correlation_immunity: Optional[int]
    resiliency: Optional[int]
    absolute_indicator: Optional[int]
    sum_of_squares_indicator: Optional[int]
    propagation: Optional[int]
    linear_structures: Optional[list[int]]
    walsh: Optional[list[int]] = None
    autocorrelation: Optional[list[int]] = None
    annihilators: Optional[Annihilators] = None
    annihilator: Optional[Annihilator] = None
    pair: Optional[PairWitness] = None
    warnings: list[str]


class Worst(Record):
    """A criterion's worst value in an S-box, and the first that has it."""

    value: Any
    component: Optional[int]


class Origin(Record):
    """Who found a function, and when."""

    strategy: str
    strategy_version: str
    walker: int
    round: int
    steps: int


class Derivation(Record):
    """How a result is made from the base of its frame."""

    flipped: int
    linear: int
    variables: Optional[list[int]] = None
    distance: int
    symmetric: Optional[bool] = None


class Result(Criteria):
    """A function that a search has found, as in its best.json."""

    resiliency: Optional[int] = None
    absolute_indicator: Optional[int] = None
    optimal: bool
    require: dict[str, Any]
    seed: int
    found_by: Origin
    modulus: str
    frame: dict[str, Any]
    points: list[Union[list[int], str]]
    derivation: Optional[Derivation] = None
    hex: str
    tables: Optional[dict[str, str]] = None

    @property
    def function(self) -> Function:
        """The function itself."""
        return Function(n=self.n, hex=self.hex)


class Found(Origin):
    """One of the best functions of a run."""

    nonlinearity: int
    good: Optional[bool]
    resilient: Optional[bool] = None
    good_resilient: Optional[bool] = None
    sha256: str


class RankedFrame(Record):
    """A frame in which a run has a find, under its label."""

    frame: int
    label: str
    best: int
    best_checked: bool
    finds: int


class Shards(Record):
    """Which parts of a split run are there."""

    count: int
    missing: list[int]
    unfinished: list[int]


class StrategySummary(Record):
    """What the walkers of one strategy have done."""

    name: str
    walkers: int
    best: Optional[int]
    best_checked: bool
    rounds: int
    steps: int
    seconds: float
    dropped: Optional[str] = None


class Reference(Record):
    """A known construction, to set beside a result."""

    name: str
    nonlinearity: int
    good: Optional[bool]
    flaw: Optional[str] = None


class StoredRecord(Record):
    """The figures of one of the best functions that come with the program."""

    name: str
    n: int
    nonlinearity: int
    family: str
    require: dict[str, Any]
    checked: bool
    good: Optional[bool]


class Standing(Record):
    """How a run's result stands to the stored record for its n."""

    record: Optional[StoredRecord]
    asked: str
    difference: Optional[int]
    like_with_like: bool
    words: str


class Advice(Record):
    """What to run to do better."""

    words: str
    command: list[str]


class Failure(Record):
    """How many tries of a run have failed for one reason."""

    reason: str
    count: int


class Nothing(Record):
    """Why a run has no result."""

    cause: str
    failures: list[Failure]
    words: str


class Summary(Record):
    """What a run has found so far."""

    format: int
    version: str
    dir: str
    n: int
    m: int
    family: str
    seed: int
    finished: bool
    target: Optional[int] = None
    ceiling: Optional[int] = None
    family_ceiling: Optional[int] = None
    shards: Optional[Shards] = None
    strategies: list[StrategySummary]
    references: list[Reference]
    top: list[Found]
    frames: Optional[list[RankedFrame]] = None
    best: Optional[Result]
    nothing: Optional[Nothing] = None
    after_goal: Optional[Result] = None
    standing: Standing
    advice: Advice
