"""What changed since the last close, and what would change the results."""

from collections.abc import Iterator

from curvebook import bundled
from curvebook.engine.audit.diff import DiffStep
from curvebook.engine.audit.since_last_close import changes_since_opening
from curvebook.engine.run import Step
from curvebook.ifrs17.cells import TOTAL
from curvebook.ifrs17.coverage.analysis import OTHER, OWN_ROWS, RISK_BASIS
from curvebook.report.exhibits.parts import NIL, Cell, Exhibit, Figure, Row
from curvebook.report.exhibits.results import Results

_BY_PORTFOLIO = "sensitivities.by_portfolio"


def own_changes(r: Results) -> list[DiffStep] | None:
    """A new edition of the guidance counts only where it moves the results."""

    def is_own(step: DiffStep) -> bool:
        rules = (r.run.book.rules.get(name) for change in step.changes for name in change.rules)
        return any(not (rule and bundled.in_library(rule.written().place.file)) for rule in rules)

    steps = changes_since_opening(r.run)
    return steps and [each for each in steps if is_own(each) or each.by_portfolio or each.csm]


def revised_estimates(r: Results) -> Iterator[tuple[str, list[Figure]]]:
    """Each step of the period, with its effect on the net liability, the CSM, profit and OCI."""
    for name, step in r.portfolios.items():
        rate = r.totals.rates.get(step.result.currency, {}).get("average", 1)
        source = f"portfolios.{name}.analysis_of_change"
        for key in r.tables[source]["step"] if source in r.tables else ():
            if key not in OWN_ROWS or key in (OTHER, RISK_BASIS):
                label = r.say(
                    "changes", "step", r.title(name), r.say("analysis", key) if key in OWN_ROWS else key
                )
                yield label, [r.at(source, key, each) * rate for each in (TOTAL, "csm", "profit", "oci")]


def changes(r: Results) -> Iterator[Exhibit]:
    """Table N. Gains are positive."""
    columns, voice = ["before", "after", "liability", "csm", "profit", "oci", "opening_equity"], r.words.voice
    table = r.start("changes", columns, r.date(r.opening_date or r.valuation.date), first="change")
    table.kept = table.headings[3:6:2]
    for step in own_changes(r) or ():
        cells: list[Cell] = [
            "; ".join(voice.typed(text or "–") for text in texts)
            for texts in zip(*((each.before, each.after) for each in step.changes), strict=True)
        ]
        if effect := step.effect:
            figures = [
                effect.liability,
                step.csm,
                -(effect.profit_or_loss or 0),
                -(effect.oci or 0),
                -step.opening,
            ]
            cells += map(Figure, figures)
        else:
            cells += [r.say("changes", "not_valued"), *[""] * 4]
        table.rows.append(Row("; ".join(r.words.in_titles(each.subject) for each in step.changes), cells))
    for key in ("estimates", "patterns"):
        amount = r.at("statements.bridge", key, TOTAL)
        table.rows.append(Row(r.say("changes", key), ["", "", amount, NIL, -amount, NIL, NIL]))
    table.rows += [Row(label, ["", "", *figures, NIL]) for label, figures in revised_estimates(r)]
    yield table


def is_plain(scenario: Step) -> bool:
    """Whether it only moves rates or claims, as IFRS 17.128 asks, and is no regulator's basis."""
    keys = ("discount_on", "reference_curves", "flat_after", "beyond_observable")
    moves = scenario.settings["shock"] or scenario.settings["claims"]
    return bool(moves) and not any(scenario.settings[key] for key in keys)


def sensitivities(r: Results, only_plain: bool = False) -> Iterator[Exhibit]:
    """Table K. Equity moves against the closing liability, before tax."""
    rows = r.tables[_BY_PORTFOLIO]
    measures = {"profit": "profit_or_loss_change"} if r.opening_date else {}
    measures["equity"] = "liability_change"
    bases = ["gross", "net"] if r.of_kind("held") else ["alone"]
    table = r.start(
        "sensitivities", [f"{name}_{basis}" for name in measures for basis in bases], first="scenario"
    )
    table.kept = table.headings
    for name, step in r.run.closing("scenarios").items():
        if is_plain(step) or not only_plain:
            held, cells = (
                rows[(rows["scenario"] == name) & rows["portfolio"].isin(r.of_kind("held"))],
                list[Cell](),
            )
            for column in measures.values():
                net = -r.at("sensitivities", name, column)
                cells += [net + Figure(held[column].sum()), net][-len(bases) :]
            table.rows.append(Row(r.words.in_titles(f"scenarios.{name}"), cells, "kept"))
    yield table
