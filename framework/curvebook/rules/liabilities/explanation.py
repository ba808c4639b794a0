"""Which working explains each table of a portfolio."""

from typing import TYPE_CHECKING, Any

import pandas as pd

from curvebook.ifrs17 import lic, lrc, run_off
from curvebook.ifrs17.cells import TOTAL
from curvebook.ifrs17.coverage import analysis, onerous
from curvebook.ifrs17.lines import Line
from curvebook.inputs.names import name_key
from curvebook.inputs.table import Reading
from curvebook.rules.core.base import Inputs
from curvebook.rules.core.tracing import traced
from curvebook.rules.core.working import Ask, Working, setting, settings, shown, worked
from curvebook.rules.liabilities.claims.explanation import data_behind, formula_of, payments_behind
from curvebook.rules.liabilities.claims.measured import MeasuredClaims
from curvebook.rules.liabilities.coverage import csm_explanation
from curvebook.rules.liabilities.coverage.csm_explanation import GroupInPeriod, Parts
from curvebook.rules.liabilities.coverage.explanation import data_rows, method_of
from curvebook.rules.liabilities.coverage.measured import MeasuredCoverage
from curvebook.rules.liabilities.coverage.rule import RemainingCoverage
from curvebook.rules.liabilities.coverage.underlying import COLUMNS as UNDERLYING
from curvebook.rules.liabilities.liability import Liability
from curvebook.rules.liabilities.unearned.explanation import cells_behind, explain_line
from curvebook.rules.liabilities.unearned.measure import MeasuredUnearned

if TYPE_CHECKING:
    from curvebook.rules.liabilities.portfolio import Portfolio

Row = dict[Any, Any]
_OF_VARIATION = ("variation", "simulations", "paid claims")
_TESTED_WITH = {
    "unearned": ["unearned premium"],
    "receivable": ["receivable"],
    "balance": ["unearned premium", "receivable", "deferred_acquisition"],
    "claims": ["unearned premium", "cancellations", "loss_ratio", "claim_handling"],
    "present_value": ["unearned premium", "loss_ratio", "claim_handling", "accident_date", "pattern"],
    "risk_adjustment": ["rate"],
}
_GROUPS = 5  # to which a total leads
WORKINGS = {False: ".risk_adjustment", True: ".coverage_risk_adjustment"}  # by whether they are of cover


def explained(rule: "Portfolio", result: Liability, row: Row, at: Inputs, ask: Ask) -> Working | None:
    coverage = result.coverage
    if not ask.column:
        return None
    if ask.table == ".lrc" and isinstance(coverage, MeasuredUnearned) and rule.remaining_coverage:
        return explain_line(rule.remaining_coverage, coverage, row, at, ask)
    if ask.table.startswith(".lrc") and not isinstance(coverage, MeasuredUnearned):
        return _coverage(rule, coverage, row, at, ask)
    if ask.table.startswith(".analysis") and rule.remaining_coverage:
        return _step(rule, row, at, ask)
    if ask.table == ".onerous_test":
        return _onerous_test(rule, result, row, at, ask)
    if ask.table == ".loss_recovery" and isinstance(coverage, MeasuredUnearned):
        return _loss_recovery(rule, coverage, row, at, ask)
    if ask.table in WORKINGS.values():
        return _risk_adjustment(rule, row, at, ask)
    if ask.table.startswith(".run_off") and ask.column in run_off.LINES:
        return rule.working(ask, row, run_off.LINES[ask.column].meaning, at)
    if ask.table in (".lic", ".lic_by_segment") and result.claims:
        return _claims(rule, result.claims, row, at, ask)
    return None


def _claims(rule: "Portfolio", claims: MeasuredClaims, row: Row, at: Inputs, ask: Ask) -> Working:
    assert rule.incurred_claims is not None
    assert rule.risk_adjustment is not None
    policy, [(key, name)] = at(rule.policy), ask.key
    workings = at.files.by_column(at.files.about(claims, key, lambda: claims.workings(key)))
    row = {column: cells[name] for column, cells in workings.items() if name in cells} | row
    if found := payments_behind(rule.incurred_claims, claims, policy, at, ask):
        return Working(ask.label, shown(row[ask.column]), found[0], inputs=found[1])
    line, formula = lic.LINES.get(ask.column), formula_of(ask.column, claims, policy, at)
    if line is lic.PAYMENTS:
        return Working(
            ask.label,
            shown(row[ask.column]),
            formula,
            inputs=data_behind(("payments to",), claims.closing, ask, at),
        )
    working = rule.working(ask, row, formula, at)
    if line in (lic.RA.opening, lic.RA.closing):
        position = claims.opening if line is lic.RA.opening and claims.opening else claims.closing
        working.inputs += settings(rule.risk_adjustment, position.date)
        if position.date == at.date and (table := at.tables.get(".risk_adjustment")) is not None:
            key, last = table.columns[0], table.columns[-1]
            working.inputs += [
                Ask(ask.rule, at.date, last, ((key, each),), ".risk_adjustment")
                for each in table[key].tolist()
            ]
        working.inputs += data_behind(("rate at", "risk adjustment at"), position, ask, at)
    elif line in lic.FINANCE.terms:
        working.inputs.append(Ask(str(rule.policy), at.date))
    return working


def _coverage(
    rule: "Portfolio", coverage: MeasuredCoverage | None, row: Row, at: Inputs, ask: Ask
) -> Working:
    policy, stored, line = at(rule.policy), rule.stored(at), lrc.LINES.get(ask.column)
    formula, reads = method_of(ask.column, row, policy.model)
    if ask.table == ".lrc" and line in (*UNDERLYING, lrc.FAIR_VALUE.opening):
        name = lrc.FAIR_VALUE.closing.name if line is lrc.FAIR_VALUE.opening else ask.column
        is_opening, since = line is lrc.FAIR_VALUE.opening, str(at.opening_date or "")
        readings = [each for each in at.readings if each.what.startswith(f"{name} to ")]
        own = [
            each for each in readings if (each.what[-10:] == since if is_opening else each.what[-10:] > since)
        ]
        if own:
            cells = [traced(each, [row["group"]]) for each in own if _has_group(each, row["group"], coverage)]
            return Working(ask.label, shown(row[ask.column]), formula, inputs=[*cells])
    if not (ask.table == ".lrc" and reads and rule.remaining_coverage and coverage and line):
        return rule.working(ask, row, formula, at)
    state, has_claims = stored.coverage if stored else None, bool(rule.incurred_claims)
    inputs = [
        *(ask.about(each.name) for each in reads.lines if row.get(each.name)),
        *_in_csm(line, rule.remaining_coverage, coverage, at, ask),
        *data_rows(reads, rule.remaining_coverage, policy, state, has_claims, at, ask),
        *settings(rule, ask.date, but=("incurred_claims", "risk_adjustment")),
    ]
    return Working(ask.label, shown(row[ask.column]), formula, inputs=inputs)


def _has_group(reading: Reading, name: str, coverage: MeasuredCoverage | None) -> bool:
    names = {name_key(text) for at in reading.table.headers for text in reading.table.texts(at)}
    return name == TOTAL or name_key(name) in names or bool(coverage and len(coverage.period) == 1)


def _in_csm(line: Line, rule: RemainingCoverage, coverage: MeasuredCoverage, at: Inputs, ask: Ask) -> Parts:
    """A total leads to its largest groups."""
    history, name = coverage.history, dict(ask.key)["group"]
    if line not in csm_explanation.LINES or line in history.model.nil:
        return []
    if name == TOTAL and len(coverage.period) != 1:
        sizes = coverage.period[line.name].abs()
        return [ask._replace(key=(("group", each),)) for each in sizes[sizes > 0].nlargest(_GROUPS).index]
    group = history.start.groups.get_indexer(pd.Index([coverage.period.index[0] if name == TOTAL else name]))[
        0
    ]
    periods = history.periods()[-1:] if line is lrc.PV.closing else history.periods()
    return [part for each in periods for part in GroupInPeriod(each, int(group), rule, at).parts(line)]


def _step(rule: "Portfolio", row: Row, at: Inputs, ask: Ask) -> Working:
    assert rule.remaining_coverage is not None
    step, value, key = row["step"], shown(row[ask.column]), (("group", row.get("group", TOTAL)),)
    if ask.column == "total":
        return rule.working(ask, row, "{present_value} + {risk_adjustment} + {csm}", at)
    table = ".lrc_ytd" if ask.table.endswith("year_to_date") else ".lrc"
    lines = analysis.behind(step, ask.column)
    if lines is not None:
        formula = "these lines, as they stand before any step" if step in analysis.BEFORE else "these lines"
        asks = [Ask(ask.rule, at.date, line.name, key, table) for line in lines.terms]
        return Working(ask.label, value, formula, inputs=[*asks] or [setting(rule, "policy", at.date)])
    read = [traced(each, [step], [key[0][1]]) for each in at.readings if each.what == "remaining coverage"]
    formula = "the period closed after this step less the same before it, without the CSM's release"
    return Working(
        ask.label, value, formula, inputs=[*read, setting(rule.remaining_coverage, "steps", at.date)]
    )


def _onerous_test(rule: "Portfolio", result: Liability, row: Row, at: Inputs, ask: Ask) -> Working:
    """The total adds the groups, each of which is tested on its own."""
    is_added = not row["outcome"] and ask.column in ("loss_component", "headroom")
    formula = "the sum of the groups" if is_added else onerous.FORMULAS.get(ask.column, "")
    coverage = rule.remaining_coverage
    if "{" in formula or not (coverage and isinstance(result.coverage, MeasuredUnearned)):
        return rule.working(ask, row, formula, at)
    wanted = {f"{name} at {at.date}" for name in _TESTED_WITH.get(ask.column, [ask.column])}
    inputs = cells_behind(wanted, result.coverage, at, ask)
    if coverage.onerous_test and ask.column not in ("unearned", "receivable", "balance"):
        inputs += settings(coverage.onerous_test, at.date)
    if ask.column == "present_value":
        inputs += [ask.about("claims"), Ask(str(coverage.curve), at.date)]
        if rule.incurred_claims and not (coverage.onerous_test and coverage.onerous_test.pattern):
            inputs.append(setting(rule.incurred_claims, "pattern", at.date))
    return Working(ask.label, rule.units.shown(ask.column, row[ask.column]), formula, inputs=inputs)


def _loss_recovery(rule: "Portfolio", coverage: MeasuredUnearned, row: Row, at: Inputs, ask: Ask) -> Working:
    held, value = rule.reinsurance_held, rule.units.shown(ask.column, row[ask.column])
    recovery = rule.remaining_coverage and rule.remaining_coverage.loss_recovery
    assert held
    assert recovery
    if ask.column == "loss_recovery" and not row["underlying_loss"]:
        return Working(ask.label, value, "there is no loss to recover", inputs=[ask.about("underlying_loss")])
    if ask.column == "loss_recovery":
        formula, inputs = worked("{recovered_share} × {underlying_loss}", row, ask, rule.units)
        return Working(ask.label, value, formula, inputs=inputs)
    if ask.column == "recovered_share":
        cells = cells_behind({f"share at {at.date}"}, coverage, at, ask)
        return Working(ask.label, value, inputs=[*cells, *settings(recovery, at.date, follow=False)])
    groups = set(at(held.underlying).coverage.by_group["group"]) if held.underlying else set()
    key = ask.key if ask.key[0][1] in groups and not recovery.covers else (("group", TOTAL),)
    loss = Ask(str(held.underlying), at.date, "closing_loss_component", key, ".lrc")
    return Working(ask.label, value, "the loss component of the groups that it covers", inputs=[loss])


def _risk_adjustment(rule: "Portfolio", row: Row, at: Inputs, ask: Ask) -> Working:
    of_cover = ask.table == WORKINGS[True]
    method, others = rule.risk_method(of_cover, at.rules), list(row)[1 : list(row).index(ask.column)]
    assert method is not None
    if ask.column == "risk_adjustment" and row.get("line") == "ceded" and method.needs_underlying:
        parts: list[Working | Ask] = [ask._replace(key=(("line", each),)) for each in ("gross", "net")]
        return Working(ask.label, shown(row[ask.column]), "gross less net, and not below nil", inputs=parts)
    if ask.column == "cost":
        return rule.working(ask, row, "{capital} × {rate} × {discount_factor}", at)
    inputs: list[Working | Ask] = [
        ask.about(name) for name in others if ask.column in ("alone", "risk_adjustment")
    ]
    if ask.column == "present_value" and of_cover:
        assert rule.remaining_coverage is not None
        inputs += [
            *(traced(each) for each in at.readings if each.what == "remaining coverage"),
            Ask(str(rule.remaining_coverage.curve), at.date),
        ]
    elif ask.column == "present_value":
        inputs.append(Ask(ask.rule, at.date, lic.PV.closing.name, (("group", TOTAL),), ".lic"))
    elif ask.column != "risk_adjustment" or "alone" not in row:
        inputs += settings(method, at.date)
        inputs += [
            traced(each)
            for each in at.readings
            if each.what.startswith(_OF_VARIATION) and ask.column == "variation"
        ]
    else:
        inputs += [Ask(str(need.ref), at.date) for need in method.needs(at.date, at, of_cover)]
    summary = (type(method).__doc__ or "") if ask.column in ("alone", "risk_adjustment") else ""
    if ask.column == "risk_adjustment" and row.get("alone", row[ask.column]) != row[ask.column]:
        summary = (
            f"its risk adjustment alone, less {1 - row[ask.column] / row['alone']:.4%} for diversification"
        )
    return Working(ask.label, rule.units.shown(ask.column, row[ask.column]), summary, inputs=inputs)
