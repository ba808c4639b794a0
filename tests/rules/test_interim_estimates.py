"""IFRS 17.B137. Revised, four quarters must give what the year gives on a file with no interim estimates."""

import itertools

import pandas as pd
import pytest

from coverage_support import GMA, row
from support import OPENED, Folder, policy

DATES = ["2024-12-31", "2025-03-31", "2025-06-30", "2025-09-30", "2025-12-31"]
REVISED = policy(interim_estimates="revised")
BOOK = """\
parameters:
  rates:
    dated:
      - {from: 2020-01-01, value: {1: 3%, 10: 4%}}
      - {from: 2025-03-31, value: {1: 5%, 10: 4%}}
      - {from: 2025-06-30, value: {1: 2%, 10: 6%}}
      - {from: 2025-12-31, value: {1: 4%, 10: 7%}}
curves:
  c: {method: market, rates: rates, quote: spot, compounding: annual}
policies:
  standard: {measurement: GMA, oci_option: true, ra_disaggregation: true, unwinding: spot_rates}
  short: {like: standard, measurement: PAA}
portfolios:
  life:
    policy: standard
    remaining_coverage:
      cash_flows: lrc.csv
      curve: c
      risk_adjustment: {method: percent_of_pv, rate: 6%}
      discount_coverage_units: true
  ceded:
    like: life
    reinsurance_held: {amounts: ceded, underlying: life, non_performance: 1%}
    remaining_coverage: {loss_recovery: {share: 40%}}
  motor:
    policy: short
    incurred_claims: {curve: c, cash_flows: lic.csv}
    risk_adjustment: {method: percent_of_pv, rate: 8%}
    remaining_coverage:
      {cash_flows: paa.csv, curve: c, revenue: time, coverage_months: 24,
       acquisition: deferred, risk_adjustment: amounts}
"""
TABLES = ["life.lrc", "ceded.lrc", "motor.lrc", "motor.lic"]


def write_book(folder, interims):
    """Without `interims`, the same actual amounts are all listed at the year-end."""
    lrc, paa = ["as_of,group,issue_date,date,type,amount"], ["as_of,date,type,amount"]
    lic = ["as_of,accident_year,date,amount", f"{DATES[0]},2023,2025-05-31,70"]
    quarter_ends = pd.date_range(DATES[0], "2026-12-31", freq="QE").strftime("%Y-%m-%d")
    paa.append(f"{DATES[0]},{DATES[0]},premium,800")
    for (i, day), level in zip(enumerate(DATES), [100, 130, 85, 120, 110], strict=True):
        listed = day if interims or not i else DATES[-1]
        for group, issued, premium in [("a", DATES[0], 950), ("b", DATES[0], 700), ("b", "2025-05-31", 300)]:
            if issued > day:
                continue
            lrc += [f"{listed},{group},{issued},{day},claim,{level - 7}"] if issued < day else []
            for as_of in [issued] * (i == 0 or DATES[i - 1] < issued) + [day] * (issued < day == listed):
                lrc += [f"{as_of},{group},{issued},{issued},premium,{premium}"] * (as_of == issued)
                for later in quarter_ends[quarter_ends > as_of]:
                    lrc += [
                        f"{as_of},{group},{issued},{later},{each}"
                        for each in (f"claim,{level}", "coverage_units,1")
                    ]
        lic += [f"{listed},2024,{day},{20 + i}", f"{listed},2025,{day},{9 * i}"] if i else []
        lic += [f"{listed},2023,2025-05-31,65"] if i == 2 else []
        if listed == day:
            paa.append(f"{day},2026-12-31,claim,{level * (8 - i)}")
            lic += [f"{day},2024,2027-06-30,{4 * level}"] + [f"{day},2025,2028-06-30,{i * level}"] * (i > 0)
            lic += [f"{day},2023,2025-05-31,75"] if i == 1 else []
    return folder.ruleset(BOOK, lrc="\n".join(lrc), paa="\n".join(paa), lic="\n".join(lic))


def totals(tables, suffix=""):
    frames = [tables[f"portfolios.{name}{suffix}"].set_index("group").loc["total"] for name in TABLES]
    figures = pd.concat(frames, keys=TABLES)
    return figures.drop(
        [
            "expected_payments",
            "experience",
            "recipe_change",
            "single_equivalent_rate",
            "duration",
            "modified_duration",
            "effective_duration",
        ],
        level=1,
        errors="ignore",
    )


@pytest.fixture(scope="module")
def year(tmp_path_factory):
    return write_book(Folder(tmp_path_factory.mktemp("year")), interims=False).run(OPENED).tables


def test_the_year_is_one_period(folder, year):
    write_book(folder, interims=True)
    pd.testing.assert_series_equal(totals(folder.run(OPENED | REVISED).tables), totals(year), atol=1e-9)
    assert totals(folder.run(OPENED).tables)["life.lrc", "profit"] != pytest.approx(
        totals(year)["life.lrc", "profit"], abs=1
    )


@pytest.mark.parametrize("stored", [False, True], ids=["recalculated", "stored"])
def test_four_quarters_add_to_it(folder, year, stored):
    income = 0
    for opening, closing in itertools.pairwise(DATES):
        write_book(folder, interims=True)
        start = {"valuation.opening_date": opening}
        if stored and opening != DATES[0]:
            start = {"valuation.opening": opening}
            for file in folder.path.glob("*.csv"):  # the earlier rows are not needed again
                head, *rows = file.read_text().splitlines()
                file.write_text("\n".join([head, *(each for each in rows if each[:10] > opening)]))
        results = folder.run(start | REVISED, closing)
        assert "B137" not in str(results.findings)
        results.write(closing, report=False)
        income = income + results.tables["statements.income"].period
    expected = year["statements.income"].period.tolist()
    assert income.tolist() == pytest.approx(expected, abs=1e-7)
    assert results.tables["statements.income"].year_to_date.tolist() == pytest.approx(expected, abs=1e-7)
    to_date = totals(results.tables, "_ytd")
    pd.testing.assert_series_equal(to_date, totals(year)[to_date.index], atol=1e-7)
    assert "the year so far is measured as one period" in folder.draft(start | REVISED)


@pytest.mark.parametrize(("choice", "second_half"), [("kept", 75 / 3 - 30 / 3), ("revised", 70 / 2 - 25)])
def test_a_later_change_reaches_back_only_if_revised(folder, choice, second_half):
    """A CSM of 100 over four half-years, less 30 in the second."""
    rows = "as_of,date,type,amount\n2024-12-31,2024-12-31,premium,300\n"
    for as_of, claim in [("2024-12-31", 200), ("2025-06-30", 200), ("2025-12-31", 230)]:
        rows += f"{as_of},2026-12-31,claim,{claim}\n"
        days = ["2025-06-30", "2025-12-31", "2026-06-30", "2026-12-31"]
        rows += "".join(f"{as_of},{day},coverage_units,1\n" for day in days if day > as_of)
    settings = policy(interim_estimates=choice) | {
        "valuation.opening_date": "2025-06-30",
        "parameters.rate": "0",
    }
    assert row(folder.ruleset(GMA, lrc=rows), settings).csm_release == pytest.approx(second_half)


def test_a_financial_change_in_an_interim_stays_financial(folder):
    rows = "as_of,date,type,amount,cause\n2024-12-31,2024-12-31,premium,300,\n"
    rows += "2025-06-30,2026-12-31,claim,30,financial\n"
    for as_of, claim in [("2024-12-31", 200), ("2025-06-30", 200), ("2025-12-31", 230)]:
        rows += f"{as_of},2026-12-31,claim,{claim},\n{as_of},2026-12-31,coverage_units,1,\n"
    result = row(folder.ruleset(GMA, lrc=rows), OPENED | REVISED | {"parameters.rate": "0"})
    assert [result.change_csm, result.finance_pl] == pytest.approx([0, 30])


def test_a_close_without_the_start_of_its_year_is_a_finding(folder):
    write_book(folder, interims=True).run(OPENED, DATES[1]).write("kept", report=False)
    findings = folder.findings(REVISED | {"valuation.opening": "kept"}, DATES[2])
    assert findings.count("does not hold the start of the year") == 3


def test_one_choice_serves_all_contracts(folder):
    write_book(folder, interims=True)
    mixed = OPENED | {"policies.short.interim_estimates": "revised"}
    assert "revised for motor but kept for life, ceded. IFRS 17.B137" in folder.findings(mixed)
    folder.ruleset(
        BOOK.replace("portfolios:", "  own: {like: standard, interim_estimates: revised}\nportfolios:")
    )
    assert "has other interim_estimates than" in folder.errors(OPENED | {"portfolios.ceded.policy": "own"})
