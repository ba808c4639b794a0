"""What the first page says: the figures behind each of its sentences. Their words are in summary.md.j2."""

import datetime
from dataclasses import dataclass
from typing import NamedTuple

from curvebook.engine.audit.diff import DiffStep
from curvebook.ifrs17 import lic, lrc
from curvebook.ifrs17.cells import ONLY_GROUP
from curvebook.ifrs17.lines import Sum
from curvebook.ifrs17.reconciliations import BRIDGE
from curvebook.ifrs17.statements import CAUSES, LIABILITY, SERVICE_EXPENSE_RA
from curvebook.report.books import run_off_by_year
from curvebook.report.exhibits.changes import is_plain, own_changes, revised_estimates
from curvebook.report.exhibits.parts import NIL, Figure
from curvebook.report.exhibits.results import Results

_CLAIMS = {
    "claims": lic.CURRENT_SERVICE - lic.PAYMENTS,
    "claims_finance": lic.FINANCE,
    "past_service": lic.SERVICE_EXPENSE - lic.CURRENT_SERVICE,
}
_COVERAGE = {
    "cash": lrc.NET_RECEIPTS,
    "service": lrc.SERVICE_EXPENSE - lrc.REVENUE,
    "interest": lrc.FINANCE_PL + lrc.FINANCE_OCI - lrc.RATE_CHANGE - lrc.UNDERLYING_RETURN,
    "rates": lrc.RATE_CHANGE,
    "underlying": lrc.UNDERLYING_RETURN,
}
_OTHERS = {"exchange": CAUSES["exchange_differences"], "restated": BRIDGE["adoption"] + BRIDGE["transfers"]}
_MOST = 3  # changes, portfolios or groups that a sentence names


class Moved(NamedTuple):
    now: Figure
    change: Figure


class Onerous(NamedTuple):
    portfolio: str
    groups: list[str]
    more: int


class Effect(NamedTuple):
    what: str
    liability: Figure
    csm: Figure


@dataclass(frozen=True)
class Story:
    since: datetime.date | None
    issued: Moved | None
    has_assets: bool  # some portfolio issued is an asset, so the total is a net one
    causes: dict[str, Figure]  # which add to the change in contracts issued
    past_risk: Figure  # the risk adjustment within past service
    past_handling: Figure  # and the load for claim handling
    held: Moved | None  # as an asset
    csm: Moved
    onerous: list[Onerous]
    loss_component: Figure
    losses: Figure
    is_all_tested: bool
    changes: list[Effect]
    more_changes: int
    largest_step: Effect | None
    sensitivity: Effect | None
    on_reference_curves: Figure | None  # the change in the net liability, if a scenario measures it
    on_whole_curves: Figure  # or else in the present value of contracts issued


def story_of(r: Results) -> Story:
    span = next(iter(r.spans_of(*_CLAIMS.values(), *_COVERAGE.values())), None)
    issued, held = r.names("issued", span), r.names("held", span)

    def total(lines: Sum) -> Figure:
        return r.total(lines, issued, span) if span else NIL

    def moved(closing: Sum, opening: Sum, names: list[str], sign: int = 1) -> Moved:
        now = r.total(closing, names, span) * sign
        return Moved(now, now - r.total(opening, names, span) * sign if span else NIL)

    coverage = _COVERAGE if is_life(r) else {"coverage": lrc.CHANGE}
    changes = [_effect(each, r) for each in own_changes(r) or () if each.effect]
    changes = sorted(filter(_size, changes), key=_size, reverse=True)
    steps = [Effect(label, figures[0], figures[1]) for label, figures in revised_estimates(r)]
    scenarios = r.run.closing("scenarios") if "sensitivities" in r.tables else {}
    whole = next((name for name, step in scenarios.items() if step.settings["reference_curves"]), None)
    plain = next((name for name, step in scenarios.items() if is_plain(step)), None)
    tests = (r.tables.get(f"portfolios.{name}.onerous_test") for name in r.of_kind("issued"))
    return Story(
        since=span.start if span else None,
        issued=moved(LIABILITY.closing, LIABILITY.opening, issued) if issued else None,
        has_assets=any(r.total(LIABILITY.closing, [name], span).value < 0 for name in issued),
        causes={
            key: amount for key, each in (_CLAIMS | coverage | _OTHERS).items() if (amount := total(each))
        },
        past_risk=total(SERVICE_EXPENSE_RA - lic.CURRENT_SERVICE_RA),
        past_handling=_handling(r),
        held=moved(LIABILITY.closing, LIABILITY.opening, held, -1) if held else None,
        csm=moved(lrc.CSM.closing, lrc.CSM.opening, issued),
        onerous=_onerous(r),
        loss_component=r.total(lrc.LOSS_COMPONENT.closing, issued, span),
        losses=total(lrc.LOSS),
        is_all_tested=not any(each is not None and (each["outcome"] == "not_tested").any() for each in tests),
        changes=changes[:_MOST],
        more_changes=len(changes[_MOST:]),
        largest_step=max(filter(_size, steps), key=_size, default=None),
        sensitivity=Effect(
            r.words.in_titles(f"scenarios.{plain}"), r.at("sensitivities", plain, "liability_change"), NIL
        )
        if plain
        else None,
        on_reference_curves=r.at("sensitivities", whole, "liability_change") if whole else None,
        on_whole_curves=Figure(r.run.closing("checks")["reference_curves"].result.on_whole_curves or 0),
    )


def is_life(r: Results) -> bool:
    """As the ruleset says; or else if cover measured by component outweighs incurred claims."""
    if stated := r.run.book.report.insurer:
        return stated == "life"
    amounts = r.totals.amounts
    cover = amounts[["lrc_closing_pv", "lrc_closing_ra", "lrc_closing_csm"]].abs().to_numpy().sum()
    return bool(cover > amounts["closing_lic"].abs().sum())


def _handling(r: Results) -> Figure:
    by_year, found = run_off_by_year(r.run), NIL
    for name, step in r.of_kind("issued").items():
        rate = r.totals.rates.get(step.result.currency, {}).get("average", 1)
        found += Figure(float(by_year[name]["handling"].iloc[-1] * rate)) if name in by_year else NIL
    return found


def _effect(step: DiffStep, r: Results) -> Effect:
    assert step.effect is not None
    return Effect(step.described(r.words.voice), Figure(step.effect.liability), Figure(step.csm))


def _size(effect: Effect) -> float:
    return max(abs(each.value) if each else 0 for each in (effect.liability, effect.csm))


def _onerous(r: Results) -> list[Onerous]:
    found = []
    for name, step in r.of_kind("issued").items():
        losses = step.result.coverage.period["closing_loss_component"] if step.result.coverage else None
        if losses is not None and len(groups := list(losses[losses > 0].sort_values(ascending=False).index)):
            named = [] if len(losses) == 1 and groups == [ONLY_GROUP] else groups[:_MOST]
            found.append(Onerous(r.title(name), named, len(groups[_MOST:])))
    return found
