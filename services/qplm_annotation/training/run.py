"""From a PropBank folder to a folder of rules."""

import shutil
from pathlib import Path

from services.qplm_annotation.training.learning import learn_rules, rules_file, score_rules
from services.qplm_annotation.training.mapping import examples
from services.qplm_annotation.training.nouns import noun_classes, nouns_file
from services.qplm_annotation.training.propbank import read_propbank
from shared.language.qplm.parser import Parser
from shared.language.qplm.rules import ANY, LEARNED, NOUNS, SHIPPED, WRITTEN, RuleSet
from shared.language.wordnet import WordNet


def train_rules(propbank: Path, wordnet: WordNet, out: Path) -> dict[str, float]:
    """Written rules already in `out` are left as they are."""
    sentences = list(read_propbank(propbank / "train.conll"))
    nouns, parser = noun_classes(wordnet), Parser()
    learned = learn_rules(examples(sentences, parser, nouns), nouns)
    out.mkdir(parents=True, exist_ok=True)
    (out / NOUNS).write_text(nouns_file(nouns), encoding="utf-8")
    (out / LEARNED).write_text(rules_file(learned), encoding="utf-8")
    if not (out / WRITTEN).exists():
        shutil.copyfile(SHIPPED / WRITTEN, out / WRITTEN)
    general = sum(entry.rule.word == ANY for entry in learned)
    figures: dict[str, float] = {
        "general_rules": general,
        "fixed_verb_rules": len(learned) - general,
    }
    if (dev := propbank / "dev.conll").exists():
        figures |= score_rules(RuleSet.load(out), examples(read_propbank(dev), parser, nouns))
    return figures
