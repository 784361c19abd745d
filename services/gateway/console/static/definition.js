// A definition or a biography: several quotes read as one text, with numbered sources.

import { h, linked } from "./dom.js";
import { quoting } from "./picking.js";
import { PLANS } from "./plans.js";
import { confidence, listedSource } from "./sources.js";

export function definitionHeadline(result) {
  const subject = result.question
    .replace(/^\s*(who|what)(\s+(is|was|are|were)|'s)\s+|[\s?]+$/gi, "")
    .replace(/^an? /, "");
  return h(
    "div.headline",
    h("h2", subject),
    h("span", h("span.muted", PLANS[result.kind].heading, " "), confidence(result.answers[0])),
  );
}

export function definitionCard(result) {
  const sources = new Map();
  const cite = (evidence) => {
    const place = JSON.stringify([evidence.document_id, evidence.page, evidence.section]);
    if (!sources.has(place)) sources.set(place, { ...evidence, end: null });
    return [...sources.keys()].indexOf(place) + 1;
  };
  // The pieces of one sentence are read together, with "…" where something was left out.
  const sentences = [];
  result.answers.forEach((answer, i) => {
    const [own, last] = [answer.evidence[0], result.answers[i - 1]?.evidence[0]];
    const goesOn = last?.document_id === own.document_id && last.sentence === own.sentence;
    if (goesOn) sentences.at(-1).push(answer);
    else sentences.push([answer]);
  });
  const [lead, ...rest] = sentences.map((pieces) => [
    pieces.map(({ text, evidence: [{ start, end, document_id: id }] }, i) => [
      i ? " … " : "",
      quoting(h("span", { title: `characters ${start}–${end}` }, text), id, text),
    ]),
    /[.!?]["'”’)]*$/.test(pieces.at(-1).text) ? "" : "…",
    h("sup", `[${[...new Set(pieces.flatMap((piece) => piece.evidence).map(cite))].join(", ")}]`),
    " ",
  ]);
  const namesakes = result.namesakes.map((other) =>
    h("p.source", linked(other.description, other.url)),
  );
  return h(
    "article.card",
    definitionHeadline(result),
    h(
      "div.life",
      h("p", lead),
      result.step === "glossary" ? rest.map((sense) => h("p", sense)) : h("p", rest),
    ),
    h(
      "ol.sources",
      { "aria-label": "Sources" },
      [...sources.values()].map((source) => listedSource(source)),
    ),
    namesakes.length && [h("h3", "Others of this name"), namesakes],
  );
}
