"""Names and headings, however they are spelt."""

import re
import unicodedata
from collections.abc import Iterable, Mapping
from functools import lru_cache
from typing import TypeVar

T = TypeVar("T")

# Tried where a file has no column of the field's own name.
_ALSO_HEADED = {
    "as_of": "valuation date, evaluation date, as of date, as at, date d'évaluation, en date du, au",
    "group": "groupe",
    "accident_year": "année de survenance, année d'accident, année du sinistre",
    "issue_year": "année d'émission, année de souscription",
    "issue_date": "date d'émission",
    "unpaid": "impayé, impayés, non payé, sinistres impayés, sinistres non payés",
    "paid": "payé, payés, paiements, sinistres payés",
    "amount": "montant, montants",
    "portfolio": "portefeuille",
    "weight": "poids, pondération",
    "ultimate": "ultime, sinistres ultimes",
    "name": "nom",
    "rating": "cote, notation",
    "maturity": "échéance, date d'échéance",
    "price": "prix, cours",
    "par_value": "valeur nominale",
    "market_value": "valeur marchande",
    "term": "terme, échéance",
    "cohort": "cohorte",
    "default_rate": "taux de défaut",
    "period": "période",
    "unearned": "unearned premium, prime non acquise, primes non acquises",
    "written": "written premium, prime souscrite, primes souscrites",
    "receivable": "premium receivable, primes à recevoir",
    "year": "année",
    "liability": "passif",
}
UNIT = (
    r"((in|en) )?([$%#]|(ca|us?|c)\$|\$ ?ca|cad|usd|dollars|bps?|pb|percent|years?|ans|months|mois|quarters"
    r"|(\$ ?|cad ?)?('?000'?s?|k|mm?|thousands|milliers|millions)( ?\$| (of|de) (dollars|\$))?"
    r"|[ymdaj]{2,4}([-/][ymdaj]{2,4}){0,2})"
)
_NEEDLESS_SPACE = re.compile(r"(?<!\d) | (?!\d)")
_MARK = re.compile(rf"( ?\((\d\d?|[a-z]|{UNIT})\)| ?\[\d\d?\]|\*+|†|[¹²³⁴-⁹]| \$)+$", re.IGNORECASE)


def plain_letters(text: str) -> str:
    """Lower case, without accents."""
    if text.isascii():
        return text.lower()
    return "".join(c for c in unicodedata.normalize("NFKD", text.casefold()) if not unicodedata.combining(c))


@lru_cache(maxsize=4096)
def column_key(header: str) -> str:
    """Case, accents, spacing and punctuation do not tell columns apart."""
    return re.sub(r"[^\w.]|_|(?<!\d)\.|\.(?!\d)", "", plain_letters(header))


@lru_cache(maxsize=4096)
def unmarked(header: str) -> str:
    """Without a unit or the mark of a footnote, as in 'Unpaid ($)' or 'Unpaid (2)'."""
    return _MARK.sub("", header) or header


def heading_keys(name: str) -> set[str]:
    """The headings that may stand for a field."""
    return set(map(column_key, filter(None, [name, *_ALSO_HEADED.get(name, "").split(", ")])))


def name_key(name: str) -> str:
    """Case, spacing and Unicode form do not tell names apart. A space between two digits does."""
    if not name.isascii():
        name = unicodedata.normalize("NFKC", name)
    name = name.casefold()
    return _NEEDLESS_SPACE.sub("", " ".join(name.split())) if " " in name else name


def by_name(known: Mapping[str, T], name: str) -> T | None:
    if name in known:
        return known[name]
    return next((value for other, value in known.items() if name_key(other) == name_key(name)), None)


class Spellings:
    """Each name as it was first met."""

    def __init__(self) -> None:
        self._of_text: dict[str, str] = {}
        self._of_key: dict[str, str] = {}

    def keep(self, reported: Iterable[str]) -> None:
        """These stay as they are, as must the names in a stored close."""
        for name in reported:
            self._of_text[name] = name
            self._of_key[name_key(name)] = name

    def __call__(self, name: str) -> str:
        if name not in self._of_text:
            self._of_text[name] = self._of_key.setdefault(name_key(name), name)
        return self._of_text[name]
