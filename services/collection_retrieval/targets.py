"""Finding the pages that might define a target, and mending its spelling if there are none."""

from tantivy import Query

from services.collection_retrieval.glossary import look_up
from shared.contracts.job import Job, Snippet
from shared.documents.passages import OPENING_CHARACTERS, opening
from shared.language.people.names import essential, name_of, surname_of
from shared.language.people.spelling import mend_target
from shared.language.sentences import HEADING
from shared.language.terms import STOP_WORDS, stem, words
from shared.search.tantivy.index import IndexView, all_of, any_of, near_query, phrase_query
from shared.search.tantivy.schema import name_key

SEARCHED_PASSAGES = 80
MAX_PAGES = 10
# Documents that name the person in neither title nor heading are seldom their biography.
MAX_UNTITLED_PAGES = 4
MAX_SPELLINGS = 30


def biography_candidates(index: IndexView, job: Job) -> list[Snippet]:
    """The opening of each document, or headed section, that has the whole name."""
    name = _target_words(job)
    topic = [phrase_query("words", [term]) for term in job.analysed.terms]
    query = all_of([*(phrase_query("words", [stem(word)]) for word in name), any_of(topic)])
    surname = surname_of(tuple(name))
    titled: dict[str, tuple[int, bool]] = {}
    others: dict[str, tuple[int, bool]] = {}
    for passage in index.search(query, SEARCHED_PASSAGES) if name else ():
        heading = passage.sentence_texts()[0] if HEADING.match(passage.text) else ""
        if set(name) <= set(words(passage.title)):
            titled.setdefault(passage.document_id, (0, False))
        elif surname in words(heading):
            titled.setdefault(passage.document_id, (passage.start, True))
        elif passage.start < OPENING_CHARACTERS // 4:
            others.setdefault(passage.document_id, (0, False))
    places = dict(
        [*titled.items(), *[o for o in others.items() if o[0] not in titled][:MAX_UNTITLED_PAGES]]
    )
    return [_page(index, key, *places[key]) for key in list(places)[:MAX_PAGES]]


def with_known_spelling(job: Job, collection: IndexView | None, glossary: IndexView | None) -> Job:
    """Only a target that neither source has is respelt."""
    asked, target = _target_words(job), job.analysed.target
    exact = all_of(phrase_query("words", [stem(word)]) for word in asked)
    if (
        not asked
        or (collection and collection.count(exact))
        or (glossary and look_up(glossary, target))
    ):
        return job
    near: list[Snippet] = []
    if collection:
        near += collection.search(all_of(map(_spellings, asked)), MAX_SPELLINGS)
    if glossary:
        near += glossary.search(near_query("name", name_key(target)), MAX_SPELLINGS)
    return mend_target(job, near)


def _spellings(word: str) -> Query:
    if len(word) < 4:
        return phrase_query("words", [stem(word)])
    return any_of(near_query("words", form) for form in {word, stem(word)})


def _target_words(job: Job) -> list[str]:
    target = job.analysed.target
    if job.analysed.kind == "person":
        return [word for word in essential(name_of(target)) if len(word) > 1]
    return [word for word in words(target) if word not in STOP_WORDS]


def _page(index: IndexView, document_id: str, start: int, is_section: bool) -> Snippet:
    passages = index.stretch(document_id, start, OPENING_CHARACTERS)
    if is_section:
        level = len(passages[0].text) - len(passages[0].text.lstrip("#"))
        closing = tuple("#" * n + " " for n in range(1, level + 1))
        end = next((i for i, p in enumerate(passages) if i and p.text.startswith(closing)), None)
        passages = passages[:end]
    return opening(passages).but(score=0.0)
