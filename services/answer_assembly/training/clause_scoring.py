"""Learning what is worth saying, from what other summaries of the same life chose to say."""

from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import chain

from services.answer_assembly.definitions.clause_scoring import ClauseScorer, ClauseTerms
from shared.contracts.errors import InputError
from shared.contracts.excerpts import Clause
from shared.language.terms import content_terms

MIN_CLAUSES_WITH_FEATURE = 12
PENALTY = 200.0
# Terms in more summaries than this share, such as "born", are their frame and not their facts.
MAX_SUMMARY_SHARE = 0.25


def fit_clause_scorer(lives: Iterable[tuple[list[Clause], str]]) -> ClauseScorer:
    """A life is a biography's clauses and a summary from elsewhere.

    A clause's gain is how many of the summary's terms it is the first to state.
    """
    from sklearn.feature_extraction import DictVectorizer
    from sklearn.linear_model import Ridge

    summaries = [(clauses, set(content_terms(summary))) for clauses, summary in lives if clauses]
    if not summaries:
        raise InputError("No biography has a fact box, or a second page about the same subject.")
    uses = Counter(chain.from_iterable(terms for _, terms in summaries))
    frame = {term for term, n in uses.items() if n > max(3, MAX_SUMMARY_SHARE * len(summaries))}
    rows, gains = zip(*chain.from_iterable(_gains(c, t - frame) for c, t in summaries), strict=True)
    seen = Counter(chain.from_iterable(rows))
    vectorizer = DictVectorizer()
    matrix = vectorizer.fit_transform(
        {name: value for name, value in row.items() if seen[name] >= MIN_CLAUSES_WITH_FEATURE}
        for row in rows
    )
    model = Ridge(PENALTY, fit_intercept=False, solver="lsqr").fit(matrix, gains)
    weights = zip(vectorizer.feature_names_, model.coef_.round(2).tolist(), strict=True)
    return ClauseScorer(weights={name: weight for name, weight in weights if abs(weight) >= 0.02})


def _gains(clauses: list[Clause], wanted: set[str]) -> Iterator[tuple[dict[str, float], float]]:
    said: set[str] = set()
    for clause in map(ClauseTerms.of, clauses):
        # Scaled so that a long summary does not outweigh a short one.
        yield (
            clause.features(said),
            len(wanted & clause.terms - said) * (30 / max(len(wanted), 15)) ** 0.5,
        )
        # Names and years are stated once; a plain word such as "died" can bring news again.
        said |= {
            term
            for term in clause.terms
            if term in wanted or term in clause.names or not term.isalpha()
        }
