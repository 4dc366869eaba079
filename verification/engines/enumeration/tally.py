"""What an enumeration counted, in a form that adds up in any order."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass, field
from typing import Any

Region = tuple[list[int], list[int]]
"""The cells and the ranks."""

DRIFT = "drift"
"""Not a property of the selector: the fast evaluator disagreed with the reference selector."""


@dataclass
class Tally:
    """For one selector. `failures` names every check that ran, and `first` has the least region that fails each."""

    regions: int = 0
    compared: int = 0
    sizes: Counter[int] = field(default_factory=Counter)
    failures: Counter[str] = field(default_factory=Counter)
    first: dict[str, Region] = field(default_factory=dict)

    def note(self, check: str, region: Region) -> None:
        self.first[check] = min(self.first.get(check, region), region)

    def add(self, other: Tally) -> None:
        self.regions += other.regions
        self.compared += other.compared
        self.sizes.update(other.sizes)
        self.failures.update(other.failures)
        for check, region in other.first.items():
            self.note(check, region)

    def to_json(self) -> list[Any]:
        return [self.regions, self.compared, sorted(self.sizes.items()), self.failures, self.first]

    @classmethod
    def from_json(cls, data: list[Any]) -> Tally:
        regions, compared, sizes, failures, first = data
        regions_by_check = {check: (cells, ranks) for check, (cells, ranks) in first.items()}
        return cls(regions, compared, Counter(dict(sizes)), Counter(failures), regions_by_check)
