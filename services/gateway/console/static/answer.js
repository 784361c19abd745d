// An answer with its evidence: a fact in its passage, or a definition with citations.

import { call } from "./api.js";
import { counted, h, linked } from "./dom.js";
import { PLANS } from "./plans.js";

const CONTEXT_CHARACTERS = 260;

export async function answerCard(result, collection, signal) {
  const [best, ...others] = result.answers;
  if (!best) {
    const advice =
      "Nothing found says so with enough confidence. Try other words, or a best guess.";
    return h("div.card.empty", h("strong", "No answer"), advice);
  }
  const isQuoted = best.text.length > 0.6 * best.evidence[0].sentence.length;
  const plan = PLANS[result.kind];
  if (plan.form === "definition" && (isQuoted || plan.is_about_a_person)) return definition(result);

  const stored = { collection, glossary: "glossary" }[result.step];
  const [source, ...more] = best.evidence;
  const query = new URLSearchParams({ document_id: source.document_id, at: source.start });
  // Without the passage, the sentence will do.
  const passage =
    stored && (await call(`collections/${stored}/passage?${query}`, { signal }).catch(() => null));
  const brief = (answer, evidence) => [quotation(answer.text, evidence), citation(evidence)];
  return h(
    "article.card",
    h("div.headline", h("h2", best.text), confidence(best)),
    quotation(best.text, source, passage),
    citation(source),
    more.length &&
      h(
        "details",
        h("summary", counted(more.length, "more source")),
        more.map((e) => brief(best, e)),
      ),
    others.length &&
      h(
        "details",
        h("summary", counted(others.length, "other answer")),
        others.map((other) => [
          h("h3", other.text, " ", confidence(other)),
          brief(other, other.evidence[0]),
        ]),
      ),
  );
}

function confidence(answer) {
  const badge = answer.confidence < 0.5 ? "span.badge.warn" : "span.badge";
  return h(badge, `${Math.round(100 * answer.confidence)}% confidence`);
}

/** Offsets count code points, where JavaScript's strings count UTF-16 units. */
function quotation(answer, evidence, passage) {
  const points = [...(passage?.text ?? "")];
  const cut = (from, to) => points.slice(from - passage.start, to - passage.start).join("");
  const isCurrent = passage && passage.text.includes(evidence.sentence);
  const text = isCurrent ? passage.text : evidence.sentence;
  const marked = isCurrent ? cut(evidence.start, evidence.end) : answer;
  const at = isCurrent ? cut(passage.start, evidence.start).length : text.indexOf(answer);
  if (at < 0) return h("blockquote.passage", h("span.sentence", flowing(text)));
  const opens = Math.max(0, text.lastIndexOf(evidence.sentence, at));
  const closes = Math.max(opens + evidence.sentence.length, at + marked.length);
  const [before, after] = [text.slice(0, opens), text.slice(closes)];
  return h(
    "blockquote.passage",
    flowing(
      before.length > CONTEXT_CHARACTERS
        ? before.slice(-CONTEXT_CHARACTERS).replace(/^\S*/, "…")
        : before,
    ),
    h(
      "span.sentence",
      flowing(text.slice(opens, at)),
      h("mark", flowing(marked)),
      flowing(text.slice(at + marked.length, closes)),
    ),
    flowing(
      after.length > CONTEXT_CHARACTERS
        ? after.slice(0, CONTEXT_CHARACTERS).replace(/\S*$/, "…")
        : after,
    ),
  );
}

/** A file's own line ends are not the page's. */
const flowing = (text) => text.replace(/\s+/g, (gap) => (/\n[^]*\n/.test(gap) ? "\n" : " "));

function citation(evidence, tag = "p.source") {
  const { title, document_id: id, url, page, start, end } = evidence;
  const facts = [
    title && id !== title && id,
    page && `page ${page}`,
    end && `characters ${start}–${end}`,
  ];
  return h(
    tag,
    h("strong", linked(title || id, url)),
    facts.filter(Boolean).map((fact) => ` · ${fact}`),
  );
}

function definition(result) {
  const sources = new Map();
  const cite = (evidence) => {
    const place = `${evidence.page} ${evidence.document_id}`;
    if (!sources.has(place)) sources.set(place, { ...evidence, end: null });
    return [...sources.keys()].indexOf(place) + 1;
  };
  const [lead, ...rest] = result.answers.map(({ text, evidence }) => [
    h("span", { title: `characters ${evidence[0].start}–${evidence[0].end}` }, flowing(text)),
    /[.!?]["'”’)]*$/.test(text) ? "" : "…",
    h("sup", `[${[...new Set(evidence.map(cite))].join(", ")}]`),
    " ",
  ]);
  const subject = result.question.replace(
    /^\s*(who|what)(\s+(is|was|are|were)|'s)\s+|[\s?]+$/gi,
    "",
  );
  const namesakes = result.namesakes.map((other) =>
    h("p.source", linked(other.description, other.url)),
  );
  return h(
    "article.card",
    h(
      "div.headline",
      h("h2", subject),
      h("span", h("span.muted", PLANS[result.kind].heading, " "), confidence(result.answers[0])),
    ),
    h(
      "div.life",
      h("p", lead),
      result.step === "glossary" ? rest.map((sense) => h("p", sense)) : h("p", rest),
    ),
    h(
      "ol.sources",
      { "aria-label": "Sources" },
      [...sources.values()].map((source) => citation(source, "li.source")),
    ),
    namesakes.length && [h("h3", "Others of this name"), namesakes],
  );
}
