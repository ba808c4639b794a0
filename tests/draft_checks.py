"""What holds for every draft: both languages agree, and no method is described unless it was chosen."""

import re
from collections import Counter
from dataclasses import replace

from curvebook.report.draft import documents_of, render
from curvebook.report.page import Page

# Words that belong to one method's sentence.
SENTENCES = {
    "default_study": "adjustment deducted is derived from",
    "fixed": "A selected credit risk adjustment",
    "share_of_spread": "is a share of the spread",
    "cost_of_capital": "a cost of capital of|on the capital held",
    "confidence_level": ", less the mean.",
    "gross_less_net": "less that of the same claims net",
    "mack": "from Mack's model",
    "multiple": "of the expected loss",
    "percentile": "of cohorts do not exceed",
    "market": "The quotes are ",
    "blend": "%) are averaged",
    "bond_yields": "averaged in maturity bands",
    "fitted_to_bonds": "zero-coupon curve is fitted",
    "bottom_up": "bottom-up approach",
    "top_down": "top-down approach",
    "hybrid": "hybrid approach",
    "undiscounted": "The rate is nil at all terms",
    "weighted_premium": "The curve gives a weight of",
    "calm_scenario": "follows the CALM scenario",
    "cubic_spline": "cubic",
    "flat_forward": "The one-year forward rate at",
    "flat_spot": "The spot rate at",
    "linear_forward": "The one-year forward rate grades",
    "log_linear": "log-linear",
    "monotone_convex": "monotone convex",
    "smith_wilson": "Smith-Wilson",
    "stated_dates": "a date stated for the group",
    "supplied_curve": "locked-in curve is supplied",
    "weighted_average": "average of the spot rates at the group's issue dates",
    "average": "This is the simple average",
    "ema": "exponential moving average of",
    "median": "This is the median",
    "implied_ratio": "The ratio r is",
    "measured_premium": "The premium is the excess",
    "real_rate_plus_inflation": "An inflation target of",
    "ultimate_premium": "a long-run spread of",
    "chainladder": "chain ladder development factors",
    "development_factors": "selected paid development factors",
    "paid_to_ultimate": "ratio of paid to ultimate",
    "selected": "The pattern is selected",
    "amounts": "shared among the claims it covers",
    "percent_of_pv": "a percentage of their present value",
    "combination": "The monthly series is *",
    "projection": "between year-end values",
    "equilibrium": "median ultimate reinvestment rate (URR)",
    "interest_scenario": "In each interest scenario",
    "credit_spread": "The best-estimate credit spread grades",
    "stochastic_range": "conditional tail expectation",
    "non_fixed_income": "Best-estimate growth is",
    "nfi_limit": "non-fixed income assets are limited",
}


def checked_draft(run):
    draft = render(run)
    if not run.book.report.templates and run.book.report.language == "en":
        assert described(draft) <= chosen(run)
        assert_same_in_french(run)
    return draft


def described(draft):
    return {method for method, words in SENTENCES.items() if any(each in draft for each in words.split("|"))}


def chosen(run):
    return set(re.findall(r"'method': '(\w+)'", str([step.settings for step in run.steps.values()])))


def assert_same_in_french(run):
    french = replace(
        run, book=replace(run.book, report=run.book.report.model_copy(update={"language": "fr"}))
    )
    for name in documents_of(run):
        en, fr = (render(each, Page.of(each, name), name).split("\n\n") for each in (run, french))
        assert list(map(shape, en)) == list(map(shape, fr))
        for english, translation in zip(en, fr, strict=True):
            assert figures(english, "en") == figures(translation, "fr"), (english, translation)


def figures(text, language):
    text = text.replace("\\", "")
    if text.startswith("| Section |"):  # a passage's name comes from its words
        text = re.sub(r"[\w-]+ \|$", "", text, flags=re.MULTILINE)
    if language == "fr":
        text = re.sub(r"(?<=\d)\u00a0(?=\d{3}\b)", "", text)
        text = re.sub(r"(?<=\d),(?=\d)", ".", text)
    return Counter(re.findall(r"\d+(?:\.\d+)*", re.sub(r"(?<=\d),(?=\d{3}\b)", "", text)))


def shape(block):
    """A heading's level, or a table's size."""
    return re.match(r"#*|", block)[0], block.count(" |"), block.startswith("![")
