"""A passage's pronouns, resolved with what its document has said before it."""

from bisect import bisect_left
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace

from shared.contracts.blocks import Span
from shared.contracts.excerpts import Passage, Stems
from shared.contracts.references import Reference, Referent
from shared.documents.stemming import stemmed
from shared.language.qplm.annotation import Annotation
from shared.language.references.mentions import SUBJECT, Mention, plain_mentions
from shared.language.references.parsed_mentions import ParsedMentions
from shared.language.references.resolver import Resolver
from shared.language.terms import content_terms


def in_mind_after(passages: Sequence[Passage]) -> list[Referent]:
    """The names that these passages of one document, in order, leave in the reader's mind."""
    resolver = Resolver()
    for passage in passages:
        _read(resolver, passage, None)
    return resolver.in_mind()


def references_in(passage: Passage, parse: Annotation | None = None) -> list[Reference]:
    """The passage must still have all its sentences, since any may hold the name that is meant."""
    return _read(Resolver(passage.earlier), passage, parse)


def with_names(passage: Passage, references: list[Reference], asked: Collection[str]) -> Passage:
    """A sentence with a pronoun counts as having those asked terms that are in its name.

    Those of the title and the headings count for every sentence already.
    """
    held = stemmed(passage).stems
    assert held is not None
    sentences, wanted = dict(held.sentences), set(asked) - set(held.path.split())
    for reference in references:
        start = max(at for at in sentences if at <= reference.start)
        present = sentences[start].split()
        named = [t for t in content_terms(reference.name) if t in wanted and t not in present]
        sentences[start] = " ".join(named + present)
    return passage.but(references=references, stems=Stems(held.path, sentences))


def with_named_terms(parse: Annotation, references: Sequence[Reference]) -> Annotation:
    """So that "She founded it" has the relations of "Holt founded Tern"."""
    terms = list(parse.terms)
    for reference in references:
        last = bisect_left(parse.ends, reference.end)
        if last < len(terms) and (named := content_terms(reference.name)):
            terms[last] = named[-1]
    return replace(parse, terms=terms) if references else parse


def _read(resolver: Resolver, passage: Passage, parse: Annotation | None) -> list[Reference]:
    resolver.under(passage.title, passage.section)
    return [
        reference
        for sentence, found in _mentions(passage, parse)
        for reference in resolver.read(passage, sentence, found)
    ]


def _mentions(passage: Passage, parse: Annotation | None) -> Iterator[tuple[Span, list[Mention]]]:
    parsed = parse and ParsedMentions(parse)
    for sentence in passage.sentences:
        block = next((b for b in passage.blocks if b.start <= sentence[0] < b.end), None)
        if block and block.kind in ("heading", "term"):
            # What follows is about it, as if it were the last sentence's subject.
            names = [m for m in plain_mentions(passage.text, block.content) if m.is_name]
            whole = [m for m in names if (m.start, m.end) == block.content and m.sort != "unknown"]
            yield sentence, [m._replace(weight=SUBJECT) for m in whole] or names
        elif block and block.kind == "code":
            continue
        elif parse and parsed:
            yield sentence, list(parsed.of(parse.tokens_in(*sentence)))
        else:
            yield sentence, list(plain_mentions(passage.text, sentence))
