"""WordNet as a glossary: a document per headword, a sense per paragraph, commonest first."""

from collections import defaultdict

from shared.contracts.collections import Document
from shared.language.wordnet import PARTS_OF_SPEECH, WordNet


def glossary_documents(wordnet: WordNet) -> list[Document]:
    titles: dict[str, str] = {}
    glosses: dict[str, list[str]] = defaultdict(list)
    for part in PARTS_OF_SPEECH:
        synsets = wordnet.synsets(part)
        for headword, keys in wordnet.senses(part):
            spellings = (word for word in synsets[keys[0]].words if word.lower() == headword)
            titles.setdefault(headword, next(spellings, headword))
            # Usage examples follow the definition, in quotation marks.
            glosses[headword] += (synsets[k].gloss.partition('; "')[0].strip("; ") for k in keys)
    return [
        Document(id=f"wordnet:{headword}", title=title, text="\n\n".join(glosses[headword]))
        for headword, title in titles.items()
    ]
