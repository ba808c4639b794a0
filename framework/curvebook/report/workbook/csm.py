"""One group's CSM roll-forward as formulas: a second calculation of ifrs17/coverage/gma.py and vfa.py."""

import datetime

import numpy as np

from curvebook.ifrs17 import lrc
from curvebook.ifrs17.coverage.kinds import CASH, EARNED, OUTGO, Kind
from curvebook.ifrs17.coverage.model import MeasurementModel
from curvebook.ifrs17.lines import Ledger, Line
from curvebook.report.workbook.cells import NIL, ONE, Figure, Formula, as_cell, formula, greater, lesser
from curvebook.report.workbook.cover_flows import Flows
from curvebook.report.workbook.rows import Row

RISK = Kind.RISK_ADJUSTMENT
BALANCES = [lrc.PV, lrc.RA, lrc.CSM, lrc.LOSS_COMPONENT, lrc.AOCI, lrc.LRC]
MOVEMENTS = [
    *(lrc.NEW_CSM, lrc.INTEREST_CSM, lrc.CHANGE_CSM, lrc.CSM_RELEASE, lrc.NEW_PV, lrc.NEW_RA),
    *(lrc.CHANGE_PV, lrc.CHANGE_RA, lrc.RA_RELEASE, lrc.LOSS, lrc.LOSS_RELEASE),
    *(lrc.REVENUE, lrc.SERVICE_EXPENSE, lrc.FINANCE_PL, lrc.FINANCE_OCI, lrc.PROFIT),
]
_RECEIVED = lrc.PREMIUMS - lrc.ACQUISITION_PAID - lrc.INVESTMENT_PAID
_CURRENT = _RECEIVED - lrc.EXPECTED_CLAIMS - lrc.PREMIUM_EXPERIENCE


class RollForward:
    def __init__(self, row: Row, flows: Flows, model: MeasurementModel, engine: Ledger) -> None:
        self.row, self.flows, self.model, self.engine = row, flows, model, engine
        self.choices = flows.period.choices

    def write(self, before: Row | None) -> None:
        """`before` is the group's row for the period before."""
        row, flows = self.row, self.flows
        for balance in (lrc.PV, lrc.RA, lrc.CSM, lrc.LOSS_COMPONENT, lrc.AOCI, lrc.OUTGO_PV):
            row.put(balance.opening, before[balance.closing] if before else self._value(balance.opening))
        self._as_values(*lrc.NET_RECEIPTS.terms, lrc.ACQUISITION_AMORTISED, lrc.NON_PERFORMANCE)
        row.put(lrc.NEW_PV, flows.new(*CASH, Kind.GUARANTEE))
        row.put(lrc.NEW_RA, flows.new(RISK))
        row.put(lrc.PV.closing, flows.closing.cash)
        row.put(lrc.RA.closing, flows.closing.of(RISK))
        row.put(lrc.OUTGO_PV.closing, flows.closing.of(*OUTGO))
        row.put(lrc.EXPECTED_CLAIMS, self._released(*OUTGO))
        more = row[lrc.PREMIUMS] + self._released(Kind.PREMIUM)
        row.put(
            lrc.PREMIUM_EXPERIENCE, more * self.choices.current_share if self.choices.current_share else NIL
        )
        accretion = self._participating() if self.model.participates else self._general()
        self._new_contracts()
        csm = self._reinsured() if self.choices.held else self._issued(accretion)

        provided = self._working("Units provided", float(flows.period.units_provided()[flows.group]))
        remaining = self._working("Units remaining", flows.closing_locked.of(Kind.COVERAGE_UNITS))
        row.put(lrc.CSM_RELEASE, csm * provided / (provided + remaining) if remaining.value else csm)

    def _value(self, line: Line) -> float:
        return float(self.engine[line][self.flows.group])

    def _as_values(self, *lines: Line) -> None:
        for line in lines:
            self.row.put(line, self._value(line))

    def _working(self, heading: str, figure: Figure) -> Formula:
        return self.row.sheet.put(self.row.number, heading, figure, fixed=True)

    def _released(self, *kinds: Kind) -> Formula:
        due, financial = self.flows.due.of(*kinds), self.flows.actual_financial.of(*kinds)
        return due if financial is NIL else due + financial

    def _general(self) -> Formula:
        """IFRS 17.B96 and 88(b). Returns the accretion of the risk adjustment."""
        row, flows, choices = self.row, self.flows, self.choices
        experience = row.total(lrc.PREMIUM_EXPERIENCE - _RECEIVED) - self._released(*EARNED)
        revised = flows.closing_locked.cash - flows.financial.cash - flows.left_locked.cash
        row.put(lrc.CHANGE_PV, experience + revised - row[lrc.NON_PERFORMANCE])
        moved = lrc.PV.closing - lrc.PV.opening - lrc.NEW_PV - lrc.CHANGE_PV - lrc.NON_PERFORMANCE
        row.put(lrc.INTEREST_PV, row.total(moved - _CURRENT))

        start, left = row.total(lrc.RA.opening + lrc.NEW_RA), flows.left.of(RISK)
        change, accretion, kinds = row[lrc.RA.closing] - left, NIL, CASH
        if choices.ra_disaggregation and choices.discounts_risk_adjustment:
            change = flows.closing_locked.of(RISK) - flows.financial.of(RISK) - flows.left_locked.of(RISK)
            accretion, kinds = flows.due.of(RISK) + left - start, (*CASH, RISK)
        elif choices.ra_disaggregation and choices.spreads_finance:
            accretion = formula(self._value(lrc.INTEREST_RA))
        elif choices.ra_disaggregation:
            accretion = self._interest(
                row[lrc.RA.opening], {day: new.of(RISK) for day, new in flows.at_issue.items()}
            )
        accretion = self._working("RA accretion", as_cell(accretion))
        row.put(lrc.CHANGE_RA, change)
        row.put(lrc.RA_RELEASE, start + accretion - left)
        row.put(lrc.INTEREST_RA, row.total(lrc.RA.closing - lrc.CHANGE_RA + lrc.RA_RELEASE) - start)

        if choices.oci_option and not choices.spreads_finance:
            row.put(lrc.AOCI.closing, flows.closing.of(*kinds) - flows.closing_locked.of(*kinds))
        else:
            self._as_values(lrc.AOCI.closing)
        return accretion

    def _participating(self) -> Formula:
        """IFRS 17.B111 to B115, and 89(b)."""
        row = self.row
        self._as_values(lrc.UNDERLYING_RETURN, lrc.RISK_MITIGATION, lrc.INTEREST_RA, lrc.RETURN_IN_PROFIT)
        row.put(lrc.REVALUATION, row.total(lrc.PV.closing - lrc.PV.opening - lrc.NEW_PV - _CURRENT))
        row.put(lrc.RA_RELEASE, self.flows.due.of(RISK))
        row.put(lrc.CHANGE_RA, row.total(lrc.RA.closing - lrc.RA.opening - lrc.NEW_RA + lrc.RA_RELEASE))
        in_oci = (lrc.UNDERLYING_RETURN - lrc.RETURN_IN_PROFIT) * self.choices.oci_option
        row.put(lrc.AOCI.closing, row.total(lrc.AOCI.opening + in_oci))
        return NIL

    def _interest(self, opening: Formula, new: dict[datetime.date, Formula]) -> Formula:
        amounts = [(self.flows.period.opening.date, opening)] * bool(opening.value) + list(new.items())
        return self.flows.curves.added("Interest", [each * self.flows.interest(day) for day, each in amounts])

    def _new_contracts(self) -> None:
        """IFRS 17.44(a) and (b). Values where new contracts were netted, or recovered a loss."""
        row, held = self.row, self.choices.held
        margins = {day: NIL - new.cash - new.of(RISK) for day, new in self.flows.at_issue.items()}
        margins = {day: each if held else greater(each) for day, each in margins.items()}
        signs = {np.sign(-(new.cash + new.of(RISK)).value) for new in self.flows.at_issue.values()}
        signs |= {np.sign(self._value(lrc.CSM.opening)), -np.sign(self._value(lrc.LOSS_COMPONENT.opening))}
        is_netted = not held and {1, -1} <= signs
        if is_netted or (held and (self._value(lrc.LOSS) or self._value(lrc.RECOVERY_CSM))):
            self._as_values(lrc.NEW_CSM, lrc.INTEREST_CSM)
            return
        row.put(lrc.NEW_CSM, self.flows.curves.added("New CSM", list(margins.values())))
        row.put(
            lrc.INTEREST_CSM,
            NIL if self.model.participates else self._interest(row[lrc.CSM.opening], margins),
        )

    def _reinsured(self) -> Formula:
        """IFRS 17.66. What follows the underlying losses is a value."""
        self._as_values(lrc.LOSS_PV, lrc.LOSS_RA, lrc.RECOVERY_CSM, lrc.LOSS_FINANCE, lrc.LOSS_RELEASE)
        adjusted = lrc.CSM.opening + lrc.NEW_CSM + lrc.INTEREST_CSM + lrc.CHANGE_CSM
        return self._working("CSM before release", self.row.total(adjusted))

    def _issued(self, accretion: Formula) -> Formula:
        """IFRS 17.44(c), 45(b) and (c), and 48 to 52."""
        row, flows = self.row, self.flows
        loss = row.total(lrc.LOSS_COMPONENT.opening + lrc.NEW_PV + lrc.NEW_RA + lrc.NEW_CSM)
        loss = self._working("Loss before run-off", loss)
        finance, run_off = self._run_off(loss, accretion)
        row.put(lrc.LOSS_FINANCE, finance)
        run_off = self._working("Run-off of the loss", run_off)
        start = row.total(lrc.CSM.opening + lrc.NEW_CSM + lrc.INTEREST_CSM)
        change = row.total(lrc.CHANGE_PV + lrc.CHANGE_RA)
        margin = self._working("Margin", start - change - (loss + row[lrc.LOSS_FINANCE] - run_off))
        csm = self._working("CSM before release", greater(margin))
        row.put(lrc.CHANGE_CSM, csm - start)
        row.put(lrc.LOSS_RELEASE, run_off if flows.closing else run_off + greater(NIL - margin))
        return csm

    def _run_off(self, loss: Formula, accretion: Formula) -> tuple[Formula, Formula]:
        """The loss component's part of the finance expense, and of the release."""
        row, flows = self.row, self.flows
        released = flows.due.of(*OUTGO) + row[lrc.RA_RELEASE]
        if self.model.participates:
            base = released + flows.left.of(*OUTGO, RISK)
            return NIL, greater(lesser(loss / base, ONE) * released) if base.value > 0 else NIL
        at_start = row[lrc.OUTGO_PV.opening] + flows.new(*OUTGO)
        base = at_start + row.total(lrc.RA.opening + lrc.NEW_RA)
        if base.value <= 0:
            return NIL, loss
        share = self._working("Share of the loss", loss / base)
        finance = greater(
            share * (flows.due.of(*OUTGO) + flows.left.of(*OUTGO) - at_start + accretion), NIL - loss
        )
        return finance, lesser(greater(share * released), loss + finance)
