// The passages closest to the question: folded under an answer, and open when there is none.

import { blockElements, content } from "./blocks.js";
import { h } from "./dom.js";
import { excerpt, rangeOf } from "./excerpt.js";
import { breadcrumb, citation } from "./sources.js";

export function relatedCard({ related, answers }) {
  if (!related.length) return null;
  return h(
    "section.card.related",
    h("h2", answers.length ? "Related passages" : "The closest passages"),
    related.map(answers.length ? folded : (p) => h("div.entry", breadcrumb(p), whole(p))),
  );
}

function whole(passage) {
  const source = excerpt(passage.text);
  return [h("blockquote.passage", blockElements(source, passage.blocks)), citation(passage)];
}

function folded(passage) {
  const { section, title, document_id: id } = passage;
  // A link in a summary would take the click that is meant to unfold it.
  const place = breadcrumb({ section: section.length ? section : [title || id] });
  const summary = h("summary", place, h("span.preview", likeliest(passage)));
  return h("details.entry", summary, whole(passage));
}

/** Its likeliest sentence, without a bullet or a fence. A row's values get their headings. */
function likeliest({ text, sentence, blocks }) {
  const [start, end] = rangeOf(sentence, text) ?? [];
  const block = blocks.find((each) => each.start <= start && start < each.end);
  if (!block) return sentence;
  const source = excerpt(text);
  const labelled = ([from, to, heading]) => (heading && `${heading}: `) + source.text(from, to);
  const [first, last] = content(block);
  return (
    block.cells.map(labelled).join("; ") ||
    source.text(Math.max(start, first), Math.min(end, last)) ||
    sentence
  );
}
