"""What a passage's heading and blocks say about whether it answers a question."""

import re
from collections.abc import Mapping

from shared.contracts.excerpts import Passage
from shared.contracts.findings import Analysis
from shared.documents.headings import (
    body_of,
    content_start,
    heading_name,
    heading_of,
    is_entry_for,
    is_faq_entry,
)
from shared.language.identifiers import compound_terms
from shared.language.terms import content_terms
from shared.plans.kinds import plan_of

_LEANS_ON_EARLIER = re.compile(
    r"[a-z]+ |(?:It|This|These|They|That|However|But|Otherwise|Instead|Also|Here|Then|Note"
    r"|For example|In (?:this|that|addition)|If (?:this|it|not))\b"
)
_POINTS_ELSEWHERE = re.compile(r"(?:See|Refer to|For (?:more|further|details))\b")


def names_of_target(analysis: Analysis) -> list[str]:
    """The identifier asked about; or what is to be defined, and its other name."""
    names = [analysis.identifier]
    if plan_of(analysis).form == "definition":
        names += analysis.target_names
    return list(filter(None, names))


def structure_features(
    passage: Passage, analysis: Analysis, weights: Mapping[str, float]
) -> dict[str, float]:
    """`weights` has each of the question's terms, with its share."""
    name = heading_name(heading_of(passage))
    own = set(content_terms(name))
    asked = weights.keys() & own.union(compound_terms(name))
    overlap, covered = sum(weights[t] for t in sorted(asked)), len(asked & own) / max(len(own), 1)
    kinds = [block.kind for block in passage.blocks]
    opens, form = content_start(passage) > 0, plan_of(analysis).form
    points_elsewhere = bool(_POINTS_ELSEWHERE.match(body_of(passage)))
    is_entry = any(is_entry_for(each, passage) for each in names_of_target(analysis))
    return {
        "heading_overlap": overlap,
        "heading_covered": covered,
        "heading_match": overlap * covered,
        "opens_section": float(opens),
        "opens_match": overlap * covered * opens,
        "is_entry": float(is_entry and not points_elsewhere),
        "leans_on_earlier": float(bool(passage.section and _LEANS_ON_EARLIER.match(passage.text))),
        "points_elsewhere": float(points_elsewhere),
        "is_faq_entry": float(is_faq_entry(passage)),
        "has_term": float("term" in kinds),
        "has_code": float("code" in kinds),
        "only_code": float(set(kinds) - {"heading", "term"} == {"code"}),
        "code_to_explain": float("code" in kinds and form == "passage"),
        "has_items": float("item" in kinds),
        "has_rows": float("row" in kinds),
        "lists_several": float(analysis.wants_several and not {"item", "row"}.isdisjoint(kinds)),
    }
