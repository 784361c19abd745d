"""The few of QPLM's generated questions that stand alone: a date, place or person, of a name."""

import re
from collections.abc import Iterator

from services.qplm_annotation.generation import Formed, form_questions
from services.qplm_annotation.suggestions.english import POINTING_WORDS
from services.qplm_annotation.suggestions.places import Statement, draft
from shared.contracts.suggestions import Draft
from shared.language.people.life_spans import YEAR
from shared.language.qplm.annotator import Annotated
from shared.language.qplm.tree import Token, Tree

MAX_SENTENCE_WORDS = 32
MAX_QUESTION_WORDS = 12
MAX_ANSWER_TOKENS = 6

_PLACES = ("GPE", "LOC", "FAC")
_PAST = re.compile(r"\b(?:was|were|[a-z]+ed|won|built|wrote|became|began|made|took|led|sold)\b")
_NAME = re.compile(r"[A-Z][a-z]+ (?:of |the )?[A-Z]|[a-z,] [A-Z][a-z]")
_MARKS = re.compile(r"[*`\[\]|_\"“”;:<>=]")
# Alone, these verbs leave the question unfinished, or fit too many answers.
_WEAK_VERBS = frozenset(
    """be have do say state report announce note claim add argue suggest tell include remain
    continue go come return see get use follow show describe consider call base find give take
    arrive appear move work serve live""".split()
)
# These say enough with no object: "When did Ada Byrne die?"
_WHOLE_VERBS = frozenset(
    """born die open close begin end retire resign graduate abdicate marry found establish build
    create complete release publish launch form dissolve abolish bury educate design write invent
    discover destroy demolish assassinate kill crown incorporate construct sign direct""".split()
)
_PLAIN_DEPENDENCIES = frozenset(
    "ROOT nsubj nsubjpass auxpass dobj attr oprd det compound amod prep pobj agent prt nummod poss "
    "case nmod".split()
)


def may_state_a_fact(statement: Statement) -> bool:
    """A quick test, which spares the parser most sentences."""
    text = statement.source
    is_plain = text[0].isupper() and text.endswith(".") and not _MARKS.search(text)
    is_short = len(text.split()) <= MAX_SENTENCE_WORDS
    return is_plain and is_short and bool(_PAST.search(text) and _NAME.search(text))


def fact_drafts(statement: Statement, parsed: Annotated) -> Iterator[Draft]:
    """`parsed` has the passage's offsets."""
    passage, tree = statement.passage, parsed.tree
    if parsed.slot or not may_state_a_fact(statement):
        return
    for formed in form_questions(passage.text, tree, parsed.triples):
        if _has_fitting_answer(formed, tree) and _is_complete(formed, tree):
            question = _with_whole_names(formed, tree, passage.title)
            if question and len(question.split()) <= MAX_QUESTION_WORDS:
                yield draft(question, "fact", passage, formed.question.answer_span, is_exact=True)


def _has_fitting_answer(formed: Formed, tree: Tree) -> bool:
    """Whether the answer is one name or date, of the kind that the question word asks for."""
    question, answer = formed.question.question, [tree.tokens[i] for i in formed.answer]
    if len(answer) > MAX_ANSWER_TOKENS or any(token.tag == "CC" for token in answer):
        return False
    before = tree.tokens[formed.answer[0] - 1].text.lower()
    if question.startswith("When "):
        return before in ("in", "on") and bool(YEAR.search(formed.question.answer))
    if question.startswith("Where "):
        is_place = all(token.entity in _PLACES or token.text == "," for token in answer)
        return before in ("in", "at") and is_place and tree.tokens[formed.verb].lemma in _WHOLE_VERBS
    is_person = len(answer) > 1 and all(token.entity == "PERSON" for token in answer)
    return question.startswith(("Who ", "By whom ")) and is_person


def _is_complete(formed: Formed, tree: Tree) -> bool:
    """One plain clause in the past, which names what it is about and leans on nothing else."""
    tokens, verb = tree.tokens, tree.tokens[formed.verb]
    kept = [tokens[i] for i in formed.kept if tokens[i].tag != "HYPH"]
    if verb.tag not in ("VBD", "VBN") or verb.lemma in _WEAK_VERBS or verb.dependency != "ROOT":
        return False
    if any(t.dependency not in _PLAIN_DEPENDENCIES or _is_pointing(t) for t in kept):
        return False
    if any(t.dependency == "auxpass" and t.tag != "VBD" for t in kept):
        return False
    # A verb that is joined to this one may have the object that both share.
    has_object = any(t.dependency in ("dobj", "attr", "oprd") for t in kept)
    is_passive_with_more = tree.is_passive(formed.verb) and any(t.dependency == "pobj" and t.start > verb.start for t in kept)
    if not (has_object or is_passive_with_more or verb.lemma in _WHOLE_VERBS):
        return False
    if any(tokens[i].dependency == "prep" and not tree.children[i] for i in formed.kept):
        return False
    nouns = [i for i in formed.kept if tokens[i].dependency in ("nsubj", "nsubjpass", "dobj", "pobj")]
    topics = [i for i in nouns if i == formed.subject] or nouns[:1]
    return bool(topics) and _is_named(topics[0], tree) and all(_is_known(i, tree) for i in nouns)


def _is_pointing(token: Token) -> bool:
    return token.tag.startswith(("PRP", "W")) or token.text.lower() in POINTING_WORDS


def _is_named(noun: int, tree: Tree) -> bool:
    """A name. With "the", one word such as "the Council" stands for a name that came before."""
    token = tree.tokens[noun]
    if not (token.tag.startswith("NNP") and token.entity and token.text[0].isupper()):
        return False
    is_longer = tree.child(noun, "compound", "prep", "amod") is not None
    return is_longer or tree.child(noun, "det") is None


def _is_known(noun: int, tree: Tree) -> bool:
    """ "The bridge" needs the text around it, and "the bridge over the Tarn" does not."""
    article = tree.child(noun, "det")
    if article is None or tree.tokens[article].lemma in ("a", "an") or _is_named(noun, tree):
        return True
    return any(tree.tokens[i].tag.startswith("NNP") for i in tree.subtree(noun) if i != noun)


def _with_whole_names(formed: Formed, tree: Tree, title: str) -> str | None:
    """A surname becomes the whole name if the page is about that person. Else there is no telling.

    The parser often takes a lone surname for a place or a company, so a subject of one word has
    to be in the title.
    """
    question, name = " ".join(formed.question.question.split()), title.replace("_", " ")
    for i in formed.kept:
        token = tree.tokens[i]
        is_alone = token.tag == "NNP" and token.dependency != "compound" and not any(
            tree.tokens[child].dependency == "compound" for child in tree.children[i]
        )
        if not is_alone or (token.entity != "PERSON" and i != formed.subject) or token.text == name:
            continue
        if tree.child(i, "det") is not None:
            continue
        if not (name.istitle() and name.endswith(f" {token.text}") and len(name.split()) <= 3):
            return None
        question = re.sub(rf"\b{re.escape(token.text)}\b", lambda _: name, question, count=1)
    return question
