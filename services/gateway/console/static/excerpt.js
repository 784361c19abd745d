// A piece of a document, cut by offsets. They count code points; JavaScript counts UTF-16 units.

import { h } from "./dom.js";

// A line this short was ended on purpose, as in an address, unless a sentence runs on from it.
const SHORT_LINE = 40;

const length = (text) => [...text].length;

/** The range of `part` in `text`: the last that starts by the offset `by`, or else the first. */
export function rangeOf(part, text, by = 0) {
  const before = text.lastIndexOf(part, [...text].slice(0, by).join("").length);
  const at = before < 0 ? text.indexOf(part) : before;
  if (at < 0) return null;
  const start = length(text.slice(0, at));
  return [start, start + length(part)];
}

/** `sentence` and `mark` are ranges to highlight, and may be left out. */
export function excerpt(text, { sentence, mark } = {}) {
  const [exact, flowing] = [[...text], [...unwrapped(text)]];
  const nodes = (points) => {
    const cut = (from, to) => points.slice(from, to).join("");
    return highlighter("span.sentence", sentence, highlighter("mark", mark, cut));
  };
  return {
    length: exact.length,
    text: (from, to) => exact.slice(from, to).join(""),
    prose: nodes(flowing),
    code: nodes(exact),
  };
}

/** Like `inner`, which gives the nodes between two offsets, but with `range` inside a `tag`. */
function highlighter(tag, range, inner) {
  return (from, to) => {
    const [start, end] = range ? [Math.max(from, range[0]), Math.min(to, range[1])] : [0, 0];
    if (start >= end) return inner(from, to);
    return [inner(from, start), h(tag, inner(start, end)), inner(end, to)];
  };
}

/** Line ends that only fitted the file to its author's screen become spaces, so offsets hold. */
function unwrapped(text) {
  const lines = text.replace(/[\r\f]/g, " ").split("\n");
  const ends = lines.map((line, n) => {
    if (n === lines.length - 1) return "";
    const [own, next] = [line.trim(), lines[n + 1].trim()];
    return own && next && (own.length >= SHORT_LINE || /^\p{Ll}/u.test(next)) ? " " : "\n";
  });
  return lines.map((line, n) => line + ends[n]).join("");
}
