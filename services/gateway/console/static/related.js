// The passages closest to the question: folded under an answer, and open when there is none.

import { blockElements, content } from "./blocks.js";
import { h } from "./dom.js";
import { excerpt, rangeOf } from "./excerpt.js";
import { pickButton, quoting } from "./picking.js";
import { breadcrumb, citation } from "./sources.js";

// A preview this short, such as "Tip:", says nothing without what follows it.
const SHORT_PREVIEW = 40;

export function relatedCard({ related, answers }) {
  if (!related.length) return null;
  return h(
    "section.card.related",
    h("h2", answers.length ? "Related passages" : "The closest passages"),
    related.map(answers.length ? folded : (p) => h("div.entry", breadcrumb(p), whole(p))),
  );
}

function whole(passage) {
  const { text, blocks, document_id: id } = passage;
  return [
    quoting(h("blockquote.passage", blockElements(excerpt(text), blocks)), id, text),
    citation(passage),
    pickButton("This passage is the right answer", text, id),
  ];
}

function folded(passage) {
  const { section, title, document_id: id } = passage;
  // A link in a summary would take the click that is meant to unfold it.
  const place = breadcrumb({ section: section.length ? section.slice(-2) : [title || id] });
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
  const said = (each, from = 0, to = Infinity) => {
    const [first, last] = content(each);
    const own = source.text(Math.max(from, first), Math.min(to, last));
    return each.cells.map(labelled).join("; ") || own;
  };
  const preview = said(block, start, end) || sentence;
  if (preview.length >= SHORT_PREVIEW || block.cells.length) return preview;
  const following = blocks.slice(blocks.indexOf(block)).map((each) => said(each, start));
  return following.reduce((all, next) => `${all}${/[.:;,!?]$/.test(all) ? "" : ";"} ${next}`);
}
