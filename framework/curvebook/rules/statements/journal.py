"""The journal, in cents, and the tie to the general ledger."""

import re
from collections.abc import Iterator
from typing import ClassVar, Literal

import numpy as np
import pandas as pd

from curvebook.errors import some
from curvebook.ifrs17.cells import TOTAL
from curvebook.ifrs17.journal import ENTRIES, KEPT_APART, LIABILITIES, ROUNDED_INTO
from curvebook.ifrs17.lines import Account
from curvebook.ifrs17.statements import column, figures
from curvebook.inputs.table import Table
from curvebook.rules.core.base import Inputs, Rule
from curvebook.rules.core.tracing import traced
from curvebook.rules.core.working import Ask, Working, shown, sources
from curvebook.rules.settings.accounts import Accounts
from curvebook.rules.settings.books import TrialBalance
from curvebook.rules.statements.financial import Statement, terms_of

_CENTS = {"units": 2, "thousands": 5, "millions": 8}  # the decimals of a cent
_COLUMNS = ["entry", "portfolio", "movement", "account", "code", "debit", "credit"]
_OF_THE_YEAR = (Account.REVENUE, Account.SERVICE, Account.FINANCE, Account.OCI, Account.EXCHANGE)


def _code(text: str, codes: list[str]) -> str:
    """A ledger may write account 2100 as the number 2100.0."""
    return text if text in codes else re.sub(r"[.,]0+$", "", text)


class _Posted(Statement):
    accounts: Accounts | None = None
    data_in: Literal["units", "thousands", "millions"] = "units"

    def given_accounts(self, portfolio: str, at: Inputs) -> list[Accounts]:
        own = getattr(at.rules.get(f"portfolios.{portfolio}"), "accounts", None)
        return [accounts for accounts in (self.accounts, own) if accounts]

    def codes(self, portfolio: str, at: Inputs) -> dict[str, str]:
        return {
            key: code for each in self.given_accounts(portfolio, at) for key, code in each.codes().items()
        }

    def posted(self, amounts: pd.DataFrame) -> pd.DataFrame:
        """By portfolio and entry. Each liability's account moves by exactly its rounded balances."""

        decimals = _CENTS[self.data_in]
        posted = figures(amounts, {name: entry.amount for name, entry in ENTRIES.items()})
        values, names = posted.to_numpy().round(decimals), list(ENTRIES)
        balances = LIABILITIES | {account: balance for account, (_, balance) in KEPT_APART.items()}
        closing, opening = (
            figures(amounts, {account.name: getattr(each, end) for account, each in balances.items()})
            .to_numpy()
            .round(decimals)
            for end in ("closing", "opening")
        )
        for account, change in zip(balances, (closing - opening).T, strict=True):
            own = [entry.credited is account for entry in ENTRIES.values()]
            values[:, names.index(ROUNDED_INTO.get(account, account.key(held=False)))] += change - values[
                :, own
            ].sum(axis=1)
        return pd.DataFrame(values.round(decimals), posted.index, posted.columns)

    def journal(self, posted: pd.DataFrame, held: "pd.Series[float]", at: Inputs) -> pd.DataFrame:
        rows = [(i // 2 + 1, *row) for i, row in enumerate(self._lines(posted, held, at))]
        return pd.DataFrame(rows, columns=_COLUMNS).astype({"debit": float, "credit": float})

    def _lines(
        self, posted: pd.DataFrame, held: "pd.Series[float]", at: Inputs
    ) -> Iterator[tuple[object, ...]]:
        for name, amounts in zip(posted.index, posted.to_numpy().tolist(), strict=True):
            codes, is_held = self.codes(name, at), held[name] > 0
            for (movement, entry), amount in zip(ENTRIES.items(), amounts, strict=True):
                if amount and (entry.credited not in KEPT_APART or entry.credited.key(is_held) in codes):
                    keys = [entry.debited.key(is_held), entry.credited.key(is_held)]
                    debited, credited = keys if amount > 0 else keys[::-1]
                    yield name, movement, debited, codes.get(debited, ""), abs(amount), 0.0
                    yield name, movement, credited, codes.get(credited, ""), 0.0, abs(amount)


class Journal(_Posted):
    """The year to date is rounded and a period posts the change in it, so the periods add to the year."""

    guidance = "CIA 220128 §12"

    def drawn(self, amounts: pd.DataFrame, at: Inputs) -> dict[str, pd.DataFrame]:
        totals, close, posted = at(self.totals), at.stored_close(), self.posted(amounts)
        to_date, held = totals.year_to_date, amounts["held"]
        is_later = amounts is totals.amounts and to_date is not None and to_date is not amounts
        if is_later and to_date is not None and close and close.year_to_date is not None:
            posted = (
                self.posted(to_date).sub(self.posted(close.year_to_date), fill_value=0).loc[amounts.index]
            )
        journal = self.journal(posted.round(_CENTS[self.data_in]), held, at)
        sums = journal.groupby(["account", "code"], sort=False)[["debit", "credit"]].sum().reset_index()
        sums.loc[len(sums)] = [TOTAL, "", sums["debit"].sum(), sums["credit"].sum()]
        return {"": journal, ".by_account": sums.round(_CENTS[self.data_in])}

    def evaluate(self, at: Inputs) -> pd.DataFrame:
        journal: pd.DataFrame = super().evaluate(at)
        for name, rows in journal[journal["code"] == ""].groupby("portfolio", sort=False):
            for accounts in self.given_accounts(str(name), at)[:1]:
                missing = some(rows["account"].unique())
                raise accounts.written().error(
                    f"needs a code for {missing}, which portfolio {name} posts to."
                )
        return journal

    def explain(self, result: pd.DataFrame, at: Inputs, ask: Ask) -> Working:
        """An entry is one movement, and an account is the sum of its entries."""
        totals, row = at(self.totals), self.row(result, at, ask)
        if ask.column not in ("debit", "credit"):
            return super().explain(result, at, ask._replace(column=""))
        span, keys = (
            self.span_of(ask, totals),
            ["entry", "account"] if "entry" in row else ["account", "code"],
        )
        suffix, amounts, terms = span and f".{span}", at.files.by_column(totals.over(span)), []
        entries, source = at.files.by_column(at.tables[suffix]), Ask(str(self.totals), at.date, table=suffix)
        for line, posted in entries[ask.column].items():
            is_chosen = row["account"] == TOTAL or all(entries[key][line] == row[key] for key in keys)
            if not (posted and is_chosen):
                continue
            entry = ENTRIES[entries["movement"][line]]
            parts = terms_of(entry.amount, entries["portfolio"][line], amounts, source)
            sign = -1 if sum(amount * times for _, amount, times in parts) < 0 else 1
            terms += [(each, amount, sign * times) for each, amount, times in parts]
        rounding = row[ask.column] - sum(amount * times for _, amount, times in terms)
        inputs = [
            *sources(terms),
            *[Working("rounding to cents", shown(float(rounding)))] * bool(abs(rounding) > 5e-5),
        ]
        return Working(ask.label, shown(row[ask.column]), "the sum of these totals", inputs=inputs)


class LedgerTie(_Posted):
    """Each account of the ledger beside Curvebook's figure. Debits are positive."""

    formulas: ClassVar = {
        "difference": "{ledger} − {curvebook}",
        "curvebook": "the closing balance, or for income and expense the journal of the year to date",
    }

    trial_balance: TrialBalance

    def evaluate(self, at: Inputs) -> pd.DataFrame | None:
        data, own = self.trial_balance, self._own(at)
        if (ledger := self._ledger(list(own.index), at)) is None:
            at.find("trial_balance_absent", file=data.source_at(at).path.name, day=at.date)
            return None
        table = own.assign(ledger=ledger)
        table = table[(table["curvebook"] != 0) | table["ledger"].notna()]
        table["difference"] = (table["ledger"] - table["curvebook"]).round(_CENTS[self.data_in])
        if len(wrong := table[~(table["difference"].abs() <= data.within)]):
            at.find("ledger_differs", codes=wrong.index)
        return table.reset_index()

    def _own(self, at: Inputs) -> pd.DataFrame:
        totals, rows = at(self.totals), []
        for name, amounts in totals.amounts.iterrows():
            codes, held = self.codes(str(name), at), amounts["held"] > 0
            balances = {account: -amounts[column(each.closing)] for account, each in LIABILITIES.items()}
            for account, (main, each) in KEPT_APART.items():
                if account.key(held) in codes:
                    balances[account] = -amounts[column(each.closing)]
                    balances[main] -= balances[account]
            rows += [
                (codes.get(each.key(held), ""), each.key(held), amount) for each, amount in balances.items()
            ]
        if (year := totals.year_to_date) is not None:
            journal = self.journal(self.posted(year), year["held"], at)
            keys = {key for account in _OF_THE_YEAR for key in account.value}
            rows += [
                (code, key, 0.0)
                for name in year.index
                for key, code in self.codes(name, at).items()
                if key in keys
            ]
            journal = journal[journal["account"].isin(keys)]
            rows += zip(
                journal["code"], journal["account"], journal["debit"] - journal["credit"], strict=True
            )
        table = pd.DataFrame(rows, columns=["code", "account", "curvebook"])
        if len(lacking := table["account"][(table["code"] == "") & (table["curvebook"] != 0)].unique()):
            raise self.trial_balance.written().error(f"needs a code under 'accounts' for {some(lacking)}.")
        sums = table[table["code"] != ""].groupby("code").agg({"account": "first", "curvebook": "sum"})
        return sums.round(_CENTS[self.data_in])

    def _ledger(self, codes: list[str], at: Inputs) -> "pd.Series[float] | None":
        """None until there is one for this date, as it follows the journal."""
        data = self.trial_balance
        source, names = data.source_at(at), {"code": "code", "as_of": "as_of"} | data.headers(data.columns)
        if data.is_by_period and not at.files.disk.is_file(source.path):
            return None
        table = Table.open(source, at.files, [names["code"], "account", "debit", "balance"])
        if as_of := table.find(names["as_of"]):
            table = table.only(table.dates(as_of) == np.datetime64(at.date))
        if not len(table):
            return None
        code = table.need(names["code"], "account", fix="For another name, write 'columns: {code: NAME}'.")
        table = table.only(table.holds(code, lambda text: _code(text, codes) in codes))
        balance, debit, credit = (names.get(name, name) for name in ("balance", "debit", "credit"))
        if table.find(balance) or not table.find(debit):
            positions = [table.need(balance, fix="Or give it the columns debit and credit.")]
            amounts = table.amounts(positions[0])
        else:
            positions, amounts = [table.need(debit), table.need(credit)], np.zeros(len(table))
            is_given = [~table.is_missing(each) for each in positions]  # an account is on one side only
            table.refuse_rows(
                ~(is_given[0] | is_given[1]), positions[0], lambda _: "is blank, and so is the credit."
            )
            for position, given, sign in zip(positions, is_given, (1, -1), strict=True):
                amounts[given] += sign * table.only(given).amounts(position)
        at.readings.append(table.reading("trial balance", positions))
        return pd.Series(amounts).groupby([_code(text, codes) for text in table.labels(code)]).sum()

    def tables(self, result: pd.DataFrame | None, at: Inputs) -> dict[str, pd.DataFrame]:
        return {} if result is None else {"": result}

    def explain(self, result: pd.DataFrame | None, at: Inputs, ask: Ask) -> Working:
        working = Rule.explain(self, result, at, ask)
        if ask.column == "ledger":
            working.formula, working.inputs = "", [traced(at.readings[0], [dict(ask.key).get("code", "")])]
        return working
