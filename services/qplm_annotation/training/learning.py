"""Learning pattern rules by counting dependency paths (Pizzato 2009, 5.3.2 and 5.3.3)."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass

from services.qplm_annotation.training.mapping import Example
from shared.language.qplm.labels import specific
from shared.language.qplm.paths import answer_token, class_of, form_of, steps_from
from shared.language.qplm.rules import ANY, FORMAT_LINE, NO_TRIPLE, Rule, RuleSet
from shared.language.qplm.tree import Tree

MAX_STEPS = 4
MIN_FREQUENCY = 3
# A pattern gives its commonest label when PropBank has any triple there at least this often.
MIN_TRIPLE_SHARE = 0.42
# How many examples' worth of belief a pattern takes from the more general one before it.
PRIOR_EXAMPLES = 3
_QUALIFIED = frozenset({">prep", ">dative", ">advcl", ">advmod", "<prep"})

_Pattern = tuple[str, str, tuple[str, ...], str]


@dataclass(frozen=True)
class LearnedRule:
    rule: Rule
    right: int
    seen: int


def learn_rules(examples: Iterable[Example], nouns: Mapping[str, str]) -> list[LearnedRule]:
    """Fixed-verb rules first, then general ones; within each, the narrower and commoner first.

    A rule is pruned when it is rare, or when a more general one already says the same.
    """
    counts: dict[_Pattern, Counter[str]] = defaultdict(Counter)
    chains: set[tuple[_Pattern, ...]] = set()
    for example in examples:
        for chain, label in _observations(example, nouns):
            chains.add(chain)
            for pattern in chain:
                counts[pattern][label] += 1
    kept: dict[_Pattern, str] = {}
    for chain in sorted(chains):
        decision, belief = NO_TRIPLE, {NO_TRIPLE: 1.0}
        for pattern in chain:
            seen = counts[pattern]
            labels = sorted({*seen, *belief})
            total = seen.total() + PRIOR_EXAMPLES
            belief = {k: (seen[k] + PRIOR_EXAMPLES * belief.get(k, 0)) / total for k in labels}
            best = max(labels, key=lambda label: (label != NO_TRIPLE) * belief[label])
            best = best if 1 - belief[NO_TRIPLE] >= MIN_TRIPLE_SHARE else NO_TRIPLE
            if best != decision and seen.total() >= MIN_FREQUENCY:
                kept.setdefault(pattern, best)
            decision = kept.get(pattern, decision)
    learned = [
        LearnedRule(Rule(label, *pattern), counts[pattern][label], counts[pattern].total())
        for pattern, label in kept.items()
    ]
    return sorted(learned, key=_precedence)


def rules_file(learned: Iterable[LearnedRule]) -> str:
    header = (
        f"{FORMAT_LINE}\n"
        "# Learned by `askline train qplm`. For each pair of words the first rule that fits\n"
        "# decides; a label of - gives no triple. Comments are: times right / times seen.\n"
    )
    return header + "".join(f"{entry.rule} # {entry.right}/{entry.seen}\n" for entry in learned)


def score_rules(rules: RuleSet, examples: Iterable[Example]) -> dict[str, float]:
    """Precision and recall of verbs' triples: label, verb and answer must all be right."""
    right = found = wanted = 0
    for example in examples:
        tokens = example.tree.tokens
        gold = {
            (specific(label, a >= 0 and class_of(tokens[a], rules.nouns) == "person"), verb, a)
            for (verb, a), label in example.labels.items()
        }
        given = {triple for triple in rules.triples(example.tree) if tokens[triple.head].is_verb}
        right += len(gold & given)
        found += len(given)
        wanted += len(gold)
    precision, recall = 100 * right / max(found, 1), 100 * right / max(wanted, 1)
    return {"triples": wanted, "precision": round(precision, 1), "recall": round(recall, 1)}


def _precedence(entry: LearnedRule) -> tuple[bool, bool, int, int, Rule]:
    rule = entry.rule
    qualifiers = sum(":" in step for step in rule.path)
    return rule.word == ANY, rule.answer_class == ANY, -qualifiers, -entry.seen, rule


def _observations(
    example: Example, nouns: Mapping[str, str]
) -> Iterator[tuple[tuple[_Pattern, ...], str]]:
    """For each word near each verb: the patterns that it fits, widest first, and its label."""
    tree = example.tree
    for verb, token in enumerate(tree.tokens):
        form = form_of(tree, verb)
        if form not in ("active", "passive"):
            continue
        for end, path in _paths(tree, verb, verb, ()):
            kind = class_of(tree.tokens[end], nouns)
            # An adverb or clause opener that training never saw still gets its step's usual label.
            plain = (path[0].partition(":")[0],) if len(path) == 1 and path[0][0] == ">" else path
            chain = [(ANY, form, plain, ANY), (ANY, form, path, ANY), (ANY, form, path, kind)]
            if "#" not in token.lemma:
                chain += [(token.lemma, form, path, ANY), (token.lemma, form, path, kind)]
            label = example.labels.get((verb, answer_token(tree, end)), NO_TRIPLE)
            yield tuple(dict.fromkeys(chain)), label


def _paths(
    tree: Tree, at: int, came_from: int, path: tuple[str, ...]
) -> Iterator[tuple[int, tuple[str, ...]]]:
    """Up some steps, then down one, or two through a preposition."""
    went_down = bool(path) and path[-1][0] == ">"
    if len(path) == MAX_STEPS or (
        went_down and not path[-1].startswith((">prep", ">agent", ">dative"))
    ):
        return
    for to, step, qualifier in steps_from(tree, at):
        if to != came_from and "#" not in qualifier:
            qualified = step in _QUALIFIED or (step[0] == "<" and tree.tokens[at].is_verb)
            longer = (*path, f"{step}:{qualifier}" if qualified else step)
            yield to, longer
            yield from _paths(tree, to, at, longer)
