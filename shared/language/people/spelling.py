"""Mending a small slip in the name or term that a definition is asked of."""

from collections.abc import Sequence

from shared.contracts.job import Job, Snippet
from shared.language.people.names import mentions, name_of, respell
from shared.language.terms import content_terms, words

_COMPARED_CHARACTERS = 1500


def mend_target(job: Job, pages: Sequence[Snippet]) -> Job:
    """Respell the target from the pages' titles and opening names, unless one has it as asked."""
    analysis = job.analysed
    asked = name_of(analysis.target) if analysis.kind == "person" else tuple(words(analysis.target))
    written = [tuple(words(page.title)) for page in pages]
    written += [m.name for page in pages for m in mentions(page.text[:_COMPARED_CHARACTERS])]
    if any(set(asked) <= set(name) for name in written) or not (mended := respell(asked, written)):
        return job
    target = " ".join(mended)
    terms = list(dict.fromkeys(content_terms(f"{job.request.topic or ''} {target}")))
    text = analysis.text.replace(analysis.target, target)
    job = job.but(analysis=analysis.but(text=text, target=target, terms=terms))
    return job.warn(f'Nothing was found for "{analysis.target}", so this is for "{target}".')
