"""A question's triples and relations."""

from services.question_analysis.claims import claim_of
from services.question_analysis.focus import DO, LINKS, find_focus
from services.question_analysis.lexicon import Lexicon
from shared.contracts.findings import Analysis
from shared.contracts.relations import Relation
from shared.language.qplm.annotation import Annotation, term_of
from shared.language.qplm.annotator import Annotator
from shared.language.qplm.labels import FAMILIES
from shared.language.qplm.layers import relations
from shared.language.terms import STOP_WORDS

_GRAMMAR = frozenset(
    """another other each every either neither both while because although though whether towards
    toward upon onto via throughout despite beside amongst itself himself herself themselves
    something someone anything anyone everyone else us""".split()
).union(STOP_WORDS, DO, LINKS)


def with_triples(
    analysis: Analysis, start: int, annotator: Annotator, lexicon: Lexicon
) -> Analysis:
    """`start` is where the question proper begins, after any leading topic."""
    words = analysis.text[start:].split()
    # The question has lost its case, and the parser needs capitals to see names.
    cased = " ".join(_restore_case(word, lexicon) for word in words)
    (question,) = annotator.sentences([(f"{cased}?", start)])
    known = [triple for triple in question.triples if triple != question.slot]
    annotation = Annotation.of(analysis.text, [(question.tree, known)])
    slot = None
    if question.slot:
        focus = find_focus(words, lexicon)
        noun = None if focus.question_word == "who" else focus.head
        asked_noun = "" if noun is None else term_of(lexicon.lemma(words[noun], "n") or words[noun])
        slot = Relation(
            FAMILIES[question.slot.label], annotation.terms[question.slot.head], asked_noun
        )
    distinct = {layer: list(dict.fromkeys(found)) for layer, found in relations(annotation).items()}
    claim = claim_of(question.tree.tokens, lexicon)
    return analysis.but(triples=question.views(), relations=distinct, slot=slot, claim=claim)


def _restore_case(word: str, lexicon: Lexicon) -> str:
    bare = word.removesuffix("'s")
    is_common = bare in _GRAMMAR or (len(bare) > 2 and lexicon.tags(bare)) or "'" in bare
    return word if is_common else word.capitalize()
