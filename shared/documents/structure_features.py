"""What a passage's heading and blocks say about whether it answers a question."""

from collections.abc import Mapping

from shared.contracts.excerpts import Passage
from shared.language.identifiers import compound_terms
from shared.language.terms import content_terms
from shared.search.entries import heading_name


def heading_of(passage: Passage) -> str:
    """The nearest one. A title may itself be a path."""
    return passage.path.rpartition(" > ")[2]


def is_faq_entry(passage: Passage) -> bool:
    return heading_of(passage).endswith("?")


def structure_features(passage: Passage, weights: Mapping[str, float]) -> dict[str, float]:
    """`weights` has each of the question's terms, with its share."""
    name = heading_name(heading_of(passage))
    own = set(content_terms(name))
    asked = weights.keys() & own.union(compound_terms(name))
    overlap, covered = sum(weights[t] for t in sorted(asked)), len(asked & own) / max(len(own), 1)
    kinds = [block.kind for block in passage.blocks]
    opens = bool(kinds) and kinds[0] in ("heading", "term")
    return {
        "heading_overlap": overlap,
        "heading_covered": covered,
        "heading_match": overlap * covered,
        "opens_section": float(opens),
        "opens_match": overlap * covered * opens,
        "is_faq_entry": float(is_faq_entry(passage)),
        "has_term": float("term" in kinds),
        "has_code": float("code" in kinds),
        "has_items": float("item" in kinds),
        "has_rows": float("row" in kinds),
    }
