"""Whatever stands on a page, the layout code raises nothing and loses no word."""

import random
import re
from itertools import count, product

import pytest

from services.indexer.formats.composing import compose
from services.indexer.formats.pdf.drawings import merged
from services.indexer.formats.pdf.joining import add_bullets, with_currencies, with_justified_lines
from services.indexer.formats.pdf.layout import Layout
from services.indexer.formats.pdf.phrases import lines_of, phrases_of
from services.indexer.formats.pdf.shapes import Box, Drawing, Face, Page, Rule

FILLERS = "• 1. (a) - $ £4.50 12 2024 Total: the and, Note continued Yes. ..... x- ☐".split()
FACES = [Face(10)] * 6 + [Face(10, True), Face(16, True), Face(7), Face(10, is_fixed=True)]
WORD = re.compile(r"q[a-p]{4}z", re.IGNORECASE)


def random_page(chance, names):
    """Blocks like tables, columns and paragraphs, with cells missing, shifted and shuffled."""
    words, drawing, top = [], Drawing(), chance.uniform(20, 150)
    for _ in range(chance.randrange(4)):
        width, step = chance.choice([30, 70, 150]), chance.choice([6, 12, 14, 22])
        xs = [40 + width * n for n in range(chance.randint(1, 5))]
        ys = [top + step * n for n in range(chance.randint(1, 8))]
        cells = [(x, y) for y, x in product(ys, xs) if chance.random() < 0.8]
        chance.choice([list.sort, chance.shuffle, len])(cells)
        usual, jitter = chance.choice(FACES), chance.choice([0, 0, 2, 15])
        for x, y in cells:
            face = usual if chance.random() < 0.8 else chance.choice(FACES)
            x, y = x + chance.uniform(0, jitter), y + chance.uniform(0, jitter)
            for _ in range(chance.randint(1, 1 + width // 35)):
                text = chance.choice(FILLERS) if chance.random() < 0.3 else next(names)
                text = text.capitalize() if chance.random() < 0.4 else text
                right = x + len(text) * face.size / 2.5
                words.append((text, x, right, y, face, chance.randrange(3)))
                x = right + chance.choice([3, 3, 3, 6])
        if chance.random() < 0.4:
            edges, floors = [*xs, xs[-1] + width], [top - step, *ys]
            level = (Rule(y + 3, 38, edges[-1]) for y in floors if chance.random() < 0.8)
            posts = (Rule(x - 2, floors[0], ys[-1] + 3) for x in edges if chance.random() < 0.8)
            drawing.level = merged([*drawing.level, *level])
            drawing.upright = merged([*drawing.upright, *posts])
        top = ys[-1] + chance.choice([-30, 12, 25, 300])
    phrases = with_currencies(with_justified_lines(phrases_of(words, drawing.upright)))
    add_bullets(phrases, [Box(30, top - 18, 34, top - 14)])
    return Page(842, lines_of(phrases), drawing)


def words_in(text):
    return set(WORD.findall(text.lower()))


@pytest.mark.parametrize("seed", range(4))
def test_layout_never_raises_and_loses_no_word(seed):
    chance = random.Random(seed)
    for trial in range(150):
        made = []
        letters = ("".join(chr(97 + int(digit, 16)) for digit in f"{n:04x}") for n in count())
        names = (made.append(f"q{name}z") or made[-1] for name in letters)
        pages = [random_page(chance, names) for _ in range(chance.randint(1, 3))]
        text = compose("", Layout(pages).pieces()).text
        assert words_in(text) == set(made), f"trial {trial}"
        assert text.count("\f") == len(pages), f"trial {trial}"
