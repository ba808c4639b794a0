"""A study of cumulative default rates."""

from dataclasses import dataclass
from typing import Annotated, Literal

import numpy as np
import pandas as pd

from curvebook.actuarial.credit import Defaults
from curvebook.errors import suggest
from curvebook.inputs.defaults import HEADERS, read_defaults, with_ratings_named
from curvebook.inputs.names import by_name, name_key
from curvebook.inputs.table import Table
from curvebook.message import Message
from curvebook.rules.core.base import Inputs, Rule
from curvebook.rules.core.data_file import FileOptions
from curvebook.rules.core.fields import FilePath, Unit, Words
from curvebook.rules.core.units import find_decimals
from curvebook.rules.core.working import RATES
from curvebook.ruleset.values import Ref, reference_to

RISK_FREE = "none"


@dataclass(frozen=True)
class Study:
    rates: pd.DataFrame  # rating, cohort, term and rate
    same_as: dict[str, str]
    extends: bool

    @property
    def ratings(self) -> list[str]:
        return [*self.rates["rating"].unique(), *self.same_as]

    @property
    def cohorts(self) -> int:
        return int(self.rates["cohort"].nunique())

    def of(self, rating: str, percentile: float | None = None) -> Defaults | None:
        """The mean of the cohorts, or a percentile of them, at each term. None for an unknown rating."""
        rating = by_name(self.same_as, rating) or rating
        if rating == RISK_FREE:
            return Defaults(np.array([1000.0]), np.zeros(1))
        by_term = self.rates[self.rates["rating"].map(name_key) == name_key(rating)].groupby("term")["rate"]
        rates = by_term.mean() if percentile is None else by_term.quantile(percentile)
        return None if rates.empty else Defaults(rates.index.to_numpy(), rates.to_numpy())


StudyRef = Annotated[Ref[Study], reference_to("default_rates")]


class DefaultRates(Rule, FileOptions):
    guidance = "CIA 220128 §14.3.2"
    units = RATES

    file: FilePath
    """A table with rating, a column for each term, and optionally cohort."""
    unit: Unit | None = None
    """How the file writes 0.5%: percent (0.5), decimal (0.005) or bp (50)."""
    same_as: dict[Words, Words] | None = None
    """Ratings that borrow another's rates, such as {Provincial: AA}; none means no default risk."""
    beyond_last_term: Literal["flat"] | None = None
    """flat holds the annualised default rate of the last term. Otherwise longer terms are an error."""

    def evaluate(self, at: Inputs) -> Study:
        table = with_ratings_named(Table.open(self.source_at(at), at.files, HEADERS))
        same_as = {str(rating): str(other) for rating, other in (self.same_as or {}).items()}
        study = Study(read_defaults(table, self.unit), same_as, bool(self.beyond_last_term))
        at.readings.append(table.reading("default rates", [table.need("rating")]))
        find_decimals(study.rates["rate"].to_numpy(), self.unit, table.name, at)
        known = study.rates["rating"].unique().tolist()
        for other in same_as.values():
            if other != RISK_FREE and name_key(other) not in map(name_key, known):
                raise self.written("same_as").error(
                    f"names '{other}', which {table.name} lacks. {suggest(other, known)}"
                )

        # The mean is what is used, and it can fall where later terms have fewer cohorts.
        means = study.rates.groupby(["rating", "term"], as_index=False)["rate"].mean().assign(cohort="mean")
        ordered = pd.concat([study.rates, means], ignore_index=True).sort_values("term", kind="stable")
        falls = ordered[
            ordered.groupby(["rating", "cohort"], sort=False)["rate"].diff() < -1e-15
        ].drop_duplicates("rating")
        if not falls.empty:
            where = [Message("rating", rating=row.rating, term=row.term) for row in falls.itertuples()]
            at.find("default_rates_fall", where=where, file=table.name)
        return study

    def tables(self, result: Study, at: Inputs) -> dict[str, pd.DataFrame]:
        means = (
            result.rates.groupby(["rating", "term"], sort=False)["rate"]
            .mean()
            .rename("cumulative")
            .reset_index()
        )
        order = {rating: i for i, rating in enumerate(result.ratings)}
        means = means.sort_values("term").sort_values(
            "rating", key=lambda column: column.map(order), kind="stable"
        )
        return {
            "": means.assign(annual_rate=1 - (1 - means["cumulative"]) ** (1 / means["term"])).reset_index(
                drop=True
            )
        }
