"""A search store in lists and loops, as an independent check on the real ones."""

import math
from contextlib import contextmanager

from rapidfuzz.distance import OSA

from shared.contracts.errors import NotFoundError
from shared.search.entries import layer_terms, passage_key
from shared.search.queries import EVERYTHING, titled

K1, B = 1.2, 0.75


class PlainStore:
    def __init__(self):
        self._entries, self._writes = {}, 0

    def names(self):
        return sorted(self._entries)

    def exists(self, name):
        return name in self._entries

    def version(self, name):
        return str(self._writes) if self.exists(name) else ""

    def index(self, name):
        if not self.exists(name):
            raise NotFoundError(name)
        return PlainIndex(self._entries[name])

    def create(self, name):
        self._entries.setdefault(name, [])

    @contextmanager
    def writing(self, name):
        yield (writer := PlainWriter(self._entries[name]))
        self._entries[name], self._writes = writer.entries, self._writes + 1


class PlainWriter:
    """An entry is a passage, and whether it waits for annotation."""

    def __init__(self, entries):
        self.entries = entries

    def clear(self):
        self.entries = []

    def put(self, document_id, passages, wants_annotation):
        new = [(passage, wants_annotation) for passage in passages]
        self.entries = [e for e in self.entries if e[0].document_id != document_id] + new
        return len(new)

    def annotate(self, key, annotation):
        self.entries = [
            (p.but(annotation=annotation), False) if waits and passage_key(p) == key else (p, waits)
            for p, waits in self.entries
        ]


class PlainIndex:
    def __init__(self, entries):
        self._entries = entries
        self._fields = [layer_terms(p) | {"title": titled(p.title).words} for p, _ in entries]
        self.size = self.counted = len(entries)

    def frequency(self, term):
        return sum(occurrences(term, fields) > 0 for fields in self._fields)

    def count(self, query, within=EVERYTHING):
        return len(self.search(query, self.size, within))

    def search(self, query, limit, within=EVERYTHING):
        found = []
        for (passage, waits), fields in zip(self._entries, self._fields, strict=True):
            passes = (
                within.document_id in (None, passage.document_id)
                and (within.starts is None or passage.start in within.starts)
                and (waits or not within.waiting_for)
            )
            if passes and all(any(occurrences(t, fields) for t in g.terms) for g in query):
                terms = (term for group in query if group.scores for term in group.terms)
                found.append(passage.but(score=sum(self._score(term, fields) for term in terms)))
        return sorted(found, key=lambda passage: (-passage.score, *passage.place))[:limit]

    def _score(self, term, fields):
        if not (count := occurrences(term, fields)) or term.slips:
            return term.weight * bool(count)
        frequencies = (self.frequency(term._replace(words=(word,))) for word in term.words)
        idf = sum(math.log(1 + (self.size - n + 0.5) / (n + 0.5)) for n in frequencies)
        mean = sum(len(other.get(term.field, ())) for other in self._fields) / self.size
        length = len(fields[term.field]) / mean
        return term.weight * idf * count * (K1 + 1) / (count + K1 * (1 - B + B * length))


def occurrences(term, fields):
    words = fields.get(term.field, ())
    if term.slips:
        return sum(OSA.distance(term.words[0], word) <= term.slips for word in words)
    return sum(tuple(words[i : i + len(term.words)]) == term.words for i in range(len(words)))
