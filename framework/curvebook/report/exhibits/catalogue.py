"""The tables by the names that templates call them."""

from collections.abc import Callable, Iterator

from curvebook.report.exhibits import assumptions, changes, liabilities, reconciliations, statements
from curvebook.report.exhibits.parts import Exhibit

_ALL: list[Callable[..., Iterator[Exhibit]]] = [
    *(statements.balances, statements.position, statements.result, statements.revenue, statements.csm),
    *(statements.new_business, statements.csm_release, statements.finance, statements.maturity),
    *(statements.capital, reconciliations.by_liability, reconciliations.by_component, reconciliations.bridge),
    *(liabilities.portfolios, liabilities.claims, liabilities.coverage, liabilities.groups),
    *(liabilities.onerous_test, liabilities.underlying_items, liabilities.development, liabilities.run_off),
    *(liabilities.actual_to_expected, liabilities.analysis_of_change, changes.changes, changes.sensitivities),
    *(assumptions.curve, assumptions.curve_and_prior, assumptions.full_curve, assumptions.reference_test),
    *(assumptions.derived, assumptions.pattern, assumptions.allocation, assumptions.diversification),
    *(assumptions.confidence, assumptions.eligibility, assumptions.restatement, assumptions.adoption),
    *(assumptions.ledger, assumptions.journal, assumptions.controls, assumptions.control_totals),
    *(assumptions.records, assumptions.osfi),
]
EXHIBITS = {each.__name__: each for each in _ALL}
