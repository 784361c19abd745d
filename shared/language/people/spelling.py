"""Mending a small slip in the name or term that a definition is asked of."""

from collections.abc import Sequence

from shared.contracts.excerpts import Excerpt
from shared.contracts.findings import Analysis
from shared.language.people.names import mentions, name_of, respell
from shared.language.terms import content_terms, words

_COMPARED_CHARACTERS = 1500


def mend_target(
    analysis: Analysis, topic: str | None, texts: Sequence[Excerpt], is_name: bool
) -> tuple[Analysis, list[str]]:
    """Respell the target from the texts' titles and opening names, unless one has it as asked.

    Gives the analysis, and a warning if it has changed.
    """
    asked = name_of(analysis.target) if is_name else tuple(words(analysis.target))
    written = [tuple(words(each.title)) for each in texts]
    written += [m.name for each in texts for m in mentions(each.text[:_COMPARED_CHARACTERS])]
    if any(set(asked) <= set(name) for name in written) or not (mended := respell(asked, written)):
        return analysis, []
    target = " ".join(mended)
    terms = list(dict.fromkeys(content_terms(f"{topic or ''} {target}")))
    text = analysis.text.replace(analysis.target, target)
    warning = f'Nothing was found for "{analysis.target}", so this is for "{target}".'
    return analysis.but(text=text, target=target, terms=terms), [warning]
