"""Definitions that a document sets apart: a term and its description, or a section of that name."""

from services.answer_assembly.passages.scoring import ScoredPassage
from shared.language.terms import content_terms
from shared.search.entries import heading_name


def entry_for(target: str, scored: list[ScoredPassage]) -> ScoredPassage | None:
    """The likeliest passage that opens with the target as its term or its heading."""
    wanted = content_terms(target)
    for each in scored:
        passage = each.passage
        opens = passage.blocks and passage.blocks[0].kind in ("heading", "term") and passage.section
        if opens and wanted and content_terms(heading_name(passage.section[-1])) == wanted:
            return each
    return None
