"""Writes docs/reference/published-figures.md from the examples. Run: python tests/docs/published.py"""

import re
from pathlib import Path

import curvebook

ROOT = Path(__file__).resolve().parents[2]
PAGE = ROOT / "docs" / "reference" / "published-figures.md"
SOURCES = {
    "unwinding": "CIA 220128 §10",
    "ultimate-rates": "CIA 221075 and 223121 §2 and §3",
    "ultimate-rates/scenarios": "CIA 223121, appendix",
    "remaining-coverage/iasb-1-to-3": "IASB Illustrative Examples 1 to 3",
    "remaining-coverage/iasb-10/first-half": "IASB Illustrative Example 10, first half-year",
    "remaining-coverage/iasb-10/second-half": "IASB Illustrative Example 10, second half-year",
    "remaining-coverage/iasb-10": "IASB Illustrative Example 10, last half-year",
    "remaining-coverage/iasb-11": "IASB Illustrative Example 11",
    "remaining-coverage/iasb-15": "IASB Illustrative Example 15",
    "variable-fee": "IASB Illustrative Examples 9 and 16",
    "calm": "CIA 214099, appendices A and B and §4.4.6",
}
HEAD = """\
# Published figures beside ours

Generated from the examples by `python tests/docs/published.py`; a test keeps it current. Ours have two more
digits than were printed, and all have Curvebook's signs. [Validation](validation.md) has the other checks.
"""
_CHECK = re.compile(r"(\S+)(?: at (.*))?: (\w+) is (\S+); expected (\S+) within (\S+)")


def page():
    lines = [HEAD]
    for example, source in SOURCES.items():
        link = f"[`{example}`](../../rulesets/examples/{example}/ruleset.yaml)"
        lines += [
            f"## {source}\n\nRuleset: {link}\n",
            "| Table | Row | Column | Published | Ours | Tolerance |",
        ]
        lines.append("|---|---|---|--:|--:|--:|")
        for check in curvebook.load(ROOT / "rulesets" / "examples" / example).run().expectations:
            if not check.description.endswith("(By hand)"):
                table, row, column, ours, published, within = _CHECK.match(check.description).groups("")
                ours = re.sub(r"^-(?=[0.]+(%|bp)?$)", "", ours)
                lines.append(f"| {table} | {row} | {column} | {published} | {ours} | {within} |")
        lines.append("")
    return "\n".join(lines)


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8", newline="\n")
