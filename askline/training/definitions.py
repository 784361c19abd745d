"""Training the model of definitions: what is worth saying, and how sure an answer is."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from tempfile import TemporaryDirectory

from askline.evaluation.nuggets import score_nuggets
from askline.local.ingestion import ingest_documents
from askline.local.pipeline import Pipeline
from askline.questions import SubjectRow
from askline.settings import Settings
from askline.training.corpus import QUESTIONS
from askline.training.lives import lives_with_nuggets, subject_rows, summarised_lives
from services.answer_assembly.definitions.answers import from_glossary, from_pages, from_statements
from services.answer_assembly.definitions.clause_scoring import DefinitionFile
from services.answer_assembly.definitions.statements import choose_statements
from services.answer_assembly.training.clause_scoring import fit_weights
from services.biography_classification.training.labelled import LabelledPage
from services.indexer.starter_glossary import glossary_documents
from shared.contracts.collections import GLOSSARY, Document
from shared.contracts.errors import InputError
from shared.language.wordnet import WordNet
from shared.learning.linear import Features, Logistic
from shared.plans.kinds import plan_of
from shared.plans.stages import ASSEMBLY

# With fewer right or wrong answers than this, the shipped confidence is the better guess.
MIN_EACH_VERDICT = 20


def train_definitions(pages: Sequence[LabelledPage], settings: Settings) -> DefinitionFile:
    """The confidence is fitted only where the pages are those of the public corpus."""
    examples = [*summarised_lives(pages), *lives_with_nuggets(pages)]
    if not examples:
        raise InputError("No biography has a fact box, or a second page about the same subject.")
    weights = fit_weights(examples)
    return DefinitionFile(weights=weights, confidence=_fit_confidence(pages, weights, settings))


def _fit_confidence(
    pages: Sequence[LabelledPage], weights: dict[str, float], settings: Settings
) -> Logistic | None:
    """Each question is asked with its subject's pages in the collection, and again without."""
    ids = {page.id for page in pages}
    rows = [
        row for name in ("people", "things") for row in subject_rows(QUESTIONS / f"{name}.jsonl")
    ]
    rows = [row for row in rows if ids.intersection(row.document_ids)]
    judged: list[tuple[Features, bool]] = []
    for half in (rows[::2], rows[1::2]) if rows else ():
        hidden = {"", *(key for row in half for key in row.document_ids)}
        with TemporaryDirectory() as home:
            scratch = settings.in_folder(Path(home)).but(timeout_ms=3_600_000)
            kept = (
                Document(id=p.id, title=p.title, text=p.text) for p in pages if p.id not in hidden
            )
            ingest_documents(kept, scratch, "default")
            ingest_documents(_glossary(rows, settings), scratch, GLOSSARY)
            judged += _judged_drafts(rows, weights, scratch)
    right = [is_right for _, is_right in judged]
    if min(right.count(True), right.count(False)) < MIN_EACH_VERDICT:
        return None
    return Logistic.fit([features for features, _ in judged], right)


def _glossary(rows: Sequence[SubjectRow], settings: Settings) -> list[Document]:
    asked = {row.subject.lower() for row in rows}
    return [d for d in glossary_documents(WordNet(settings.wordnet)) if d.title.lower() in asked]


def _judged_drafts(
    rows: Sequence[SubjectRow], weights: dict[str, float], settings: Settings
) -> Iterator[tuple[Features, bool]]:
    """A definition is right if it gives at least one of the nuggets."""
    pipeline, room = Pipeline(settings), settings.definition_characters
    for row in rows:
        found = pipeline.run(row.asked(layers="words"), until=ASSEMBLY).findings
        analysis, sources, cascade = found.analysed, found.sources, found.cascade
        if plan_of(analysis).form != "definition":
            continue
        page = from_pages(analysis, sources, cascade, weights, room)
        stated = choose_statements(analysis, sources.statements, cascade.step)
        best = page or from_statements(stated, analysis, cascade, room)
        for draft in filter(None, (best, from_glossary(sources.glossary, room))):
            score = score_nuggets([quote.text for quote in draft.quotes], row.nuggets)
            yield draft.features, score.precision > 0
