"""What an enumeration counted, in a form that adds up in any order."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass, field
from typing import Any

DRIFT = "drift"
"""Not a property of the selector: the fast evaluator disagreed with the plain one."""


@dataclass
class Tally:
    """For one subject. `first` holds the least failing region of each check, as cells and ranks."""

    regions: int = 0
    compared: int = 0
    sizes: Counter[int] = field(default_factory=Counter)
    failures: Counter[str] = field(default_factory=Counter)
    first: dict[str, list[list[int]]] = field(default_factory=dict)

    def fail(self, check: str, count: int, region: list[list[int]]) -> None:
        self.failures[check] += count
        self.first[check] = min(self.first.get(check, region), region)

    def add(self, other: Tally) -> None:
        self.regions += other.regions
        self.compared += other.compared
        self.sizes.update(other.sizes)
        for check, region in other.first.items():
            self.fail(check, other.failures[check], region)

    def to_json(self) -> list[Any]:
        return [self.regions, self.compared, sorted(self.sizes.items()), self.failures, self.first]

    @classmethod
    def from_json(cls, data: list[Any]) -> Tally:
        regions, compared, sizes, failures, first = data
        return cls(regions, compared, Counter(dict(sizes)), Counter(failures), first)
