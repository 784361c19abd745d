"""askline train qplm and answer-type: the models that analyse sentences and questions."""

from pathlib import Path
from typing import Annotated

from typer import Option

from askline.commands import options
from askline.commands.train.options import Data, Out, Questions
from askline.commands.train.preparing import training
from services.indexer.formats.files import ReadOptions
from shared.contracts.errors import InputError


def qplm(
    out: Out,
    data: Annotated[
        Path, Option(help="A folder with propbank/train.conll; see docs/guides/training.md.")
    ],
    wordnet: options.WordNet = None,
) -> None:
    """Learn the pattern rules from PropBank, and score them on its dev.conll if there is one."""
    from askline.output.terminal import describe_figures
    from askline.settings import load_settings
    from services.qplm_annotation.training.run import train_rules
    from shared.language.wordnet import WordNet

    folder = data / "propbank" if (data / "propbank").is_dir() else data
    print(
        describe_figures(train_rules(folder, WordNet(load_settings(wordnet=wordnet).wordnet), out))
    )
    print(f"To use these rules, set ASKLINE_RULES={out}")


@options.reads_files("question", "label")
def answer_type(
    read_options: ReadOptions,
    out: Out,
    data: Data = None,
    questions: Questions = None,
    wordnet: options.WordNet = None,
) -> None:
    """Train both answer-type classifiers on rows of {question, label}."""
    with training():
        from askline.question_files import read_questions
        from askline.settings import load_settings
        from services.question_analysis.answer_types.classifiers import SHIPPED, AnswerTypeModels
        from services.question_analysis.lexicon import Lexicon
        from shared.language.wordnet import WordNet

        if not (data or questions):
            raise InputError("Give --data, --questions or both.")
        rows = read_questions(data / "question-types/train.jsonl", ("label",)) if data else []
        rows += read_questions(questions, ("label",), read_options) if questions else []
        folder = load_settings(wordnet=wordnet).wordnet
        # The shipped model holds what it needs of WordNet, so one's own questions need no extra.
        lexicon = (
            Lexicon.from_wordnet(WordNet(folder))
            if folder or data
            else AnswerTypeModels.load(SHIPPED).linear.lexicon
        )
        labels = [row.label or "" for row in rows]
        AnswerTypeModels.fit([row.question for row in rows], labels, lexicon).save(out)
    print(f"To use these classifiers, set ASKLINE_ANSWER_TYPE_MODEL={out}")
