"""What each step of the cascade asks the web (Tsur 2003, 3.2 and 7.1)."""

from dataclasses import dataclass

from services.web_retrieval.providers.base import Query
from shared.contracts.job import Job
from shared.language.terms import STOP_WORDS

# Few cue words to a query: long lists of them find nothing.
_CUES = {
    "person": (("born",), ("died",), ("graduated",), ("known", "career")),
    "organization": (("founded",), ("headquarters",), ("mission",), ("members", "organization")),
}


@dataclass(frozen=True)
class Plan:
    """Up to `hits` results of each query are kept. Without `fetch`, their snippets are the text."""

    queries: list[Query]
    hits: int
    fetch: bool


def plan(job: Job) -> Plan:
    analysis = job.analysed
    target = analysis.target
    # Not as a phrase: a biography of Ada Byrne may only ever write "Ada Louise Byrne".
    name = target.split()
    if job.step == "web_biography":
        return Plan([Query(words=name), Query(words=[*name, "biography"])], 20, fetch=True)
    if job.step == "web_cue_words":
        return Plan([Query(words=[*name, *cues]) for cues in _CUES[analysis.kind]], 10, fetch=False)
    if job.step == "web_is_a":
        return Plan([Query(f"{target} is a"), Query(f"{target} was a")], 10, fetch=False)
    if analysis.kind != "factoid":
        return Plan([Query(words=name)], 8, fetch=True)
    keywords = [word for word in analysis.text.split() if word not in STOP_WORDS]
    return Plan([Query(words=keywords)], 10, fetch=True)
