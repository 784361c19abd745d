// A span, marked in the passage that holds it.

import { blockElements, content } from "./blocks.js";
import { h } from "./dom.js";
import { excerpt, rangeOf } from "./excerpt.js";

const CONTEXT_CHARACTERS = 260;

/** Without the passage, or if the document has changed since, the sentence will do. */
export function quotation(answer, evidence, passage) {
  if (!passage?.text.includes(evidence.sentence)) {
    const { sentence } = evidence;
    const source = excerpt(sentence, { sentence: [0, Infinity], mark: rangeOf(answer, sentence) });
    return h("blockquote.passage.context", blockElements(source, []));
  }
  const mark = [evidence.start - passage.start, evidence.end - passage.start];
  const [opens, closes] = rangeOf(evidence.sentence, passage.text, Math.max(mark[0], 0));
  const sentence = [opens, Math.max(closes, mark[1])];
  const source = excerpt(passage.text, { sentence, mark });
  const holdsMark = (block) => content(block)[0] < mark[1] && mark[0] < content(block)[1];
  // A table's caption is a term above its rows.
  const isTitle = (block) =>
    block.kind === "heading" ||
    (block.kind === "term" && passage.blocks[passage.blocks.indexOf(block) + 1]?.kind === "row");
  const isInBreadcrumb = (block) =>
    isTitle(block) && evidence.section.includes(source.text(...content(block)));
  const blocks = passage.blocks.filter((block) => holdsMark(block) || !isInBreadcrumb(block));
  const isStructured = blocks.some(holdsMark);
  return h(
    "blockquote.passage.context",
    isStructured ? blockElements(source, blocks) : h("p", around(source, sentence)),
  );
}

/** The sentence, with whole words on either side. */
function around(source, [opens, closes]) {
  const isInWord = (at) => /\S/.test(source.text(at, at + 1));
  let from = Math.max(opens - CONTEXT_CHARACTERS, 0);
  let to = Math.min(closes + CONTEXT_CHARACTERS, source.length);
  while (from > 0 && from < opens && isInWord(from)) from++;
  while (to > closes && isInWord(to)) to--;
  return [from > 0 && "…", source.prose(from, to), to < source.length && " …"];
}
