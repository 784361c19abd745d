"""A question's triples, one of which has an open slot (Pizzato 2009, 5.2.1.1).

The parser learned mostly from statements, and often misreads a question's inverted order. So the
frame of "Whom did Bo defeat?" is set by rule before the pattern rules run.
"""

from dataclasses import replace

from shared.language.qplm.labels import FAMILIES
from shared.language.qplm.paths import class_of
from shared.language.qplm.rules import RuleSet, Triple
from shared.language.qplm.tree import Token, Tree
from shared.language.questions import BE, QUESTION_WORDS

_ADVERBS = {"when": "When", "where": "Where", "why": "Why", "how": "How"}
_DEGREES = {"long": "HowLong", "far": "HowFar", "old": "HowOld", "much": "HowMuch"}
_HELPERS = frozenset("do does did can could will would shall should must might".split())
_PREPOSITIONS = ("IN", "TO")
_BY_TAG = {"RB": "advmod", "DT": "det", "IN": "prep", "JJ": "amod", "CD": "nummod"}


def question_triples(tree: Tree, rules: RuleSet) -> tuple[Tree, list[Triple], Triple | None]:
    """The mended tree, its triples, and the one whose answer is the question word."""
    tokens = [replace(token) for token in tree.tokens]
    wh = next((i for i, t in enumerate(tokens) if t.text.lower() in QUESTION_WORDS), None)
    if wh is None:
        return tree, rules.triples(tree), None
    word = tokens[wh].lemma = tokens[wh].text.lower()
    _mend_inversion(tokens, wh, rules)
    if _has_cycle(tokens):
        tokens = [replace(token) for token in tree.tokens]
    if word not in _ADVERBS:
        # To the rules, "who" is a person like any other, and "what" a thing.
        tokens[wh].tag = "DT" if tokens[wh].dependency == "det" else "NN"
    tree = Tree(tokens)
    asked = _asked_phrase(tokens, wh)
    triples = rules.triples(tree)
    slot = _slot(tree, wh, asked, triples)
    known = [t for t in triples if t.answer != wh and (not slot or t[1:] != (slot.head, asked))]
    return tree, [*known, slot] if slot else known, slot


def _asked_phrase(tokens: list[Token], wh: int) -> int:
    """The head of the phrase to be replaced by the answer: "team" in "which team"."""
    modifies = tokens[wh].dependency in ("det", "poss") or (
        tokens[wh].lemma == "how" and tokens[wh].head == wh + 1 and not tokens[wh + 1].is_verb
    )
    return tokens[wh].head if modifies else wh


def _slot(tree: Tree, wh: int, asked: int, triples: list[Triple]) -> Triple | None:
    tokens = tree.tokens
    word = tokens[wh].lemma
    degree = tokens[wh + 1].lemma if word == "how" and wh + 1 < len(tokens) else ""
    if degree == "many":
        counted = (i for i in range(wh + 2, len(tokens)) if tokens[i].tag.startswith("NN"))
        noun = next((i for i in counted if tokens[i].dependency != "compound"), None)
        return None if noun is None else Triple("HowMany", noun, wh)
    if word == "whose":
        return Triple("Whose", asked, wh)
    verb = _verb_above(tokens, asked)
    if word in _ADVERBS:
        label = _DEGREES.get(degree, _ADVERBS[word])
        subject = None if verb is None or label != "HowOld" else tree.child(verb, "nsubj")
        head = verb if subject is None else subject
        return None if head is None else Triple(label, head, wh)
    filling = [triple for triple in triples if triple.answer == asked]
    if chosen := max(
        filling, key=lambda t: (t.head == verb, FAMILIES[t.label] == "Subj"), default=None
    ):
        return chosen._replace(answer=wh)
    return None if verb is None else Triple("What", verb, wh)


def _verb_above(tokens: list[Token], at: int) -> int | None:
    while tokens[at].head != at:
        at = tokens[at].head
        if tokens[at].is_verb:
            return at
    return next((i for i, token in enumerate(tokens) if token.is_verb), None)


def _mend_inversion(tokens: list[Token], wh: int, rules: RuleSet) -> None:
    """In "WH-PHRASE did SUBJECT VERB ...", hang the phrase and the subject on the verb."""
    after = range(wh + 1, len(tokens))
    helper = next((i for i in after if tokens[i].text.lower() in _HELPERS | BE), None)
    if helper is None or any(t.is_verb and t.dependency == "ROOT" for t in tokens[wh + 2 : helper]):
        return
    passive = tokens[helper].text.lower() in BE
    verb = _participle(tokens, wh, helper) if passive else _bare_verb(tokens, helper)
    between = range(helper + 1, verb or 0)
    subject = _phrase_head(tokens, between)
    if verb is None or subject is None:
        return
    fronted = range(wh, helper)
    asked = _phrase_head(tokens, fronted)
    asked = wh if asked is None or (tokens[wh].lemma in _ADVERBS and helper == wh + 1) else asked
    for i, token in enumerate(tokens):
        if i in between or i in fronted:
            phrase, top = (between, subject) if i in between else (fronted, asked)
            if token.head not in phrase or token.head == i:
                dependency = _BY_TAG.get(token.tag, "compound")
                _attach(token, verb if dependency == "advmod" else top, dependency)
        elif token.head in (i, helper):
            _attach(token, verb, "dep" if token.head == i else token.dependency)
    if asked != wh and tokens[wh].lemma in ("what", "which"):
        _attach(tokens[wh], asked, "det")
    if not passive:
        tokens[verb].lemma = tokens[verb].text.lower()
    tokens[verb].tag = "VBN" if passive else "VB"
    _attach(tokens[verb], verb, "ROOT")
    _attach(tokens[helper], verb, "auxpass" if passive else "aux")
    _attach(tokens[subject], verb, "nsubjpass" if passive else "nsubj")
    if not tokens[subject].tag.startswith(("NN", "PRP")):
        tokens[subject].tag = "NN"
    _attach_asked(tokens, wh, asked, verb, rules)


def _attach_asked(tokens: list[Token], wh: int, asked: int, verb: int, rules: RuleSet) -> None:
    last = _last_word(tokens)
    prepositions = (i for i in (wh - 1, last) if i >= 0 and tokens[i].tag in _PREPOSITIONS)
    if tokens[wh].lemma in _ADVERBS and asked == wh:
        _attach(tokens[asked], verb, "advmod")
    elif (preposition := next(prepositions, None)) is not None:
        is_agent = tokens[preposition].lemma == "by" and tokens[verb].tag == "VBN"
        _attach(tokens[preposition], verb, "agent" if is_agent else "prep")
        _attach(tokens[asked], preposition, "pobj")
    else:
        is_time = class_of(tokens[asked], rules.nouns) == "time"
        infinitives = (
            i for i, t in enumerate(tokens) if t.head == verb and t.dependency == "xcomp"
        )
        owner = verb if is_time else next(infinitives, verb)
        _attach(tokens[asked], owner, "npadvmod" if is_time else "dobj")


def _participle(tokens: list[Token], wh: int, helper: int) -> int | None:
    """The verb of "When was X built?", but not of "What is the mill built in 1841 called?"."""
    found = [i for i in range(helper + 2, len(tokens)) if tokens[i].tag in ("VBN", "VBD")]
    last = _last_word(tokens)
    if found and found[-1] + (tokens[last].tag in _PREPOSITIONS) == last:
        return found[-1]
    is_adjunct = tokens[wh].lemma in _ADVERBS or (wh > 0 and tokens[wh - 1].tag in _PREPOSITIONS)
    inverted = helper + 1 < len(tokens) and tokens[helper + 1].tag != "VBN"
    return (
        next((i for i in found if tokens[i - 1].tag != "DT"), None)
        if is_adjunct and inverted
        else None
    )


def _bare_verb(tokens: list[Token], helper: int) -> int | None:
    """The first bare verb after the subject; failing that, the word most likely mistaken."""
    if (
        helper + 1 < len(tokens)
        and tokens[helper + 1].tag == "VB"
        and _last_word(tokens) != helper + 2
    ):
        return None  # "Who will win the cup?" is not inverted.
    places = range(helper + 2, _last_word(tokens) + 1)
    for fits in (
        lambda i: tokens[i].tag in ("VB", "VBP") and tokens[i - 1].tag != "TO",
        lambda i: tokens[i].head == i,
        lambda i: tokens[i].tag.startswith(("NN", "JJ", "VB")) and _ends_phrase(tokens, i),
    ):
        if (verb := next(filter(fits, places), None)) is not None:
            return None if tokens[verb].lemma == "be" else verb
    return None


def _ends_phrase(tokens: list[Token], at: int) -> bool:
    return at == _last_word(tokens) or tokens[at + 1].tag in ("IN", "TO", "DT")


def _phrase_head(tokens: list[Token], phrase: range) -> int | None:
    """The last noun before any preposition, or else the last word there that could be one."""
    end = next((i for i in phrase[1:] if tokens[i].tag in ("IN", "TO", "CC")), phrase.stop)
    words = [i for i in range(phrase.start, end) if not tokens[i].tag.startswith(("RB", "POS"))]
    nouns = [i for i in words if tokens[i].tag.startswith(("NN", "PRP"))]
    return max(nouns or words, default=None)


def _has_cycle(tokens: list[Token]) -> bool:
    heads = [token.head for token in tokens]
    for _ in range(len(tokens).bit_length()):
        heads = [heads[head] for head in heads]
    return any(tokens[head].head != head for head in heads)


def _last_word(tokens: list[Token]) -> int:
    return max((i for i, token in enumerate(tokens) if token.text[0].isalnum()), default=0)


def _attach(token: Token, head: int, dependency: str) -> None:
    token.head, token.dependency = head, dependency
