// Pointing at the right answer among those shown: with a button, or by selecting text.

import { h } from "./dom.js";

const MARKS = /```\w*|\w{1,3}[.)]|[^\p{L}\p{N}]/gu;
const quoted = new WeakMap();

/** Notes that the element shows this text of this document, and returns the element. */
export function quoting(element, documentId, text) {
  quoted.set(element, { documentId, text });
  return element;
}

/** It sends a "pick" event up the page, whose detail is as the feedback's route takes it. */
export function pickButton(label, answer, documentId) {
  const detail = { answer, document_id: documentId };
  const onclick = ({ target }) =>
    target.dispatchEvent(new CustomEvent("pick", { detail, bubbles: true }));
  return h("button.pick", { onclick }, label);
}

/** What is selected, if it begins in a quote. */
export function selectedQuote() {
  const selection = getSelection();
  if (!selection.rangeCount) return null;
  const range = selection.getRangeAt(0).cloneRange();
  let element = range.startContainer;
  while (element && !quoted.has(element)) element = element.parentNode;
  if (!element) return null;
  // A triple click selects up to the start of whatever comes next.
  if (!element.contains(range.endContainer)) range.setEnd(element, element.childNodes.length);
  const { documentId, text } = quoted.get(element);
  const words = textsOf(range.cloneContents()).join(" ").split(/\s+/).filter(Boolean);
  if (!words.length) return null;
  const answer = asWritten(words, text) ?? selection.toString().trim();
  return { answer, document_id: documentId };
}

const textsOf = (node) =>
  node.nodeType === Node.TEXT_NODE ? [node.data] : [...node.childNodes].flatMap(textsOf);

/** The page drops line ends, bullets and a table's bars, but training needs the document's text. */
function asWritten([first, ...rest], text) {
  for (let start = text.indexOf(first); start >= 0; start = text.indexOf(first, start + 1)) {
    let end = start + first.length;
    const follows = (word) => {
      const at = text.indexOf(word, end);
      const isNext = at >= 0 && !text.slice(end, at).replace(MARKS, "");
      end = at + word.length;
      return isNext;
    };
    if (rest.every(follows)) return text.slice(start, end);
  }
  return null;
}
