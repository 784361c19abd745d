"""What each step of the cascade asks the web (Tsur 2003, 3.2 and 7.1)."""

from dataclasses import dataclass

from services.web_retrieval.providers.base import Query
from shared.contracts.findings import Analysis
from shared.contracts.result import Step
from shared.language.terms import STOP_WORDS
from shared.plans.kinds import plan_of


@dataclass(frozen=True)
class Search:
    """Up to `hits` results of each query are kept. Without `fetch`, their snippets are the text.

    Every query holds all the words of `target`. For a biography, the first holds no others.
    """

    queries: list[Query]
    hits: int
    fetch: bool
    target: str = ""
    is_for_a_life: bool = False


def search_for(step: Step, analysis: Analysis) -> Search:
    plan, target = plan_of(analysis), analysis.target
    # Not as a phrase: a biography of Ada Byrne may only ever write "Ada Louise Byrne".
    name = target.split()
    if step == "web_biography":
        queries = [Query(words=name), Query(words=[*name, "biography"])]
        return Search(queries, 20, fetch=True, target=target, is_for_a_life=True)
    if step == "web_cue_words":
        queries = [Query(words=[*name, *cue.split()]) for cue in plan.cues]
        return Search(queries, 10, fetch=False, target=target)
    if step == "web_is_a":
        queries = [Query(f"{target} is a"), Query(f"{target} was a")]
        return Search(queries, 10, fetch=False, target=target)
    match plan.form:
        case "definition":
            return Search([Query(words=name)], 8, fetch=True, target=target)
        case "span" | "passage" | "sentence":
            keywords = [word for word in analysis.text.split() if word not in STOP_WORDS]
            return Search([Query(words=keywords)], 10, fetch=True)
