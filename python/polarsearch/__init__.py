"""Evaluate, construct and search for Boolean functions for stream ciphers.

    >>> import polarsearch
    >>> polarsearch.evaluate("x0*x2 + x1*x3").nonlinearity
    6

The program `search`, which comes inside this package, does all the work.
"""
from ._errors import Error, InputError, ProgramWarning
from ._evaluate import (Components, construct, evaluate, evaluate_components,
                        evaluate_many, read)
from ._function import Function
from ._inputs import FunctionLike
from ._results import (Advice, Annihilator, AnnihilatorSpace, Annihilators,
                       Aside, Certificate, Criteria, Derivation, Evaluation,
                       Failure, Found, Known, Nothing, Origin, Pair,
                       PairWitness, RankedFrame, Reference, Result, Shards,
                       Standing, StoredRecord, StrategySummary, Summary,
                       WalshCount, Worst)
from ._search import SearchError, SearchInterrupted, improve, resume, search
from ._stream import Evaluations

__all__ = [
    "construct", "evaluate", "evaluate_components", "evaluate_many", "improve",
    "read", "resume", "search",
    "Error", "InputError", "ProgramWarning", "SearchError",
    "SearchInterrupted",
    "Components", "Evaluations", "Function", "FunctionLike",
    "Annihilator", "Annihilators", "AnnihilatorSpace", "Certificate",
    "Criteria", "Evaluation", "Found", "Known", "Origin", "Pair",
    "PairWitness", "Reference", "Result", "Shards", "StrategySummary",
    "Summary", "WalshCount", "Worst",
    "Advice", "Aside", "Derivation", "Failure", "Nothing", "RankedFrame",
    "Standing", "StoredRecord",
]
