// An answer in its form: a span in its passage, a passage, a list or a definition.

import { call } from "./api.js";
import { blockElements } from "./blocks.js";
import { definitionCard, definitionHeadline } from "./definition.js";
import { counted, h } from "./dom.js";
import { excerpt } from "./excerpt.js";
import { pickButton, quoting } from "./picking.js";
import { PLANS } from "./plans.js";
import { quotation } from "./quotation.js";
import { breadcrumb, citation, confidence } from "./sources.js";

export async function answerCard(result, collection, signal) {
  const [best, ...others] = result.answers;
  if (!best) return noAnswer(result);
  const plan = PLANS[result.kind];
  const isQuoted = best.form === "passage";
  const isShaped = best.blocks.length && !others.length;
  if (plan.form === "definition" && (isQuoted || plan.is_about_a_person)) {
    return isShaped ? passageCard(best, definitionHeadline(result)) : definitionCard(result);
  }
  if (best.items.length && best.blocks.some(({ kind }) => kind === "term")) {
    return passageCard(best, h("div.headline", series(best), confidence(best)));
  }
  if (isQuoted || isShaped) return passageCard(best);

  const stored = { collection, glossary: "glossary" }[result.step];
  const [source] = best.evidence;
  const query = new URLSearchParams({ document_id: source.document_id, at: source.start });
  const passage =
    stored && (await call(`collections/${stored}/passage?${query}`, { signal }).catch(() => null));
  return spanCard(best, others, passage);
}

function noAnswer({ related }) {
  const reason = "Nothing found says so with enough confidence.";
  return related.length
    ? h("div.card.empty.brief", h("strong", "No answer"), `${reason} These passages may help.`)
    : h("div.card.empty", h("strong", "No answer"), `${reason} Try other words, or a best guess.`);
}

function passageCard(answer, headline) {
  const [source] = answer.evidence;
  const quote = h("blockquote.passage", blockElements(excerpt(answer.text), answer.blocks));
  return h(
    "article.card",
    headline
      ? [headline, breadcrumb(source)]
      : h("div.headline", breadcrumb(source) || h("span.muted", "Answer"), confidence(answer)),
    quoting(quote, source.document_id, answer.text),
    citation(source),
    moreSources(answer, citation),
  );
}

function series({ items }) {
  return h(
    "ul.series",
    items.map((item) => h("li", item.text)),
  );
}

/** A series within a sentence is a span too, and is headed by its items. */
function spanCard(best, others, passage) {
  const [source] = best.evidence;
  const inContext = (answer, evidence, around) => [
    breadcrumb(evidence),
    quoting(
      quotation(answer.text, evidence, around),
      evidence.document_id,
      `${around?.text ?? ""}\n${evidence.sentence}`,
    ),
    citation(evidence),
  ];
  return h(
    "article.card",
    h("div.headline", best.items.length ? series(best) : h("h2", best.text), confidence(best)),
    inContext(best, source, passage),
    moreSources(best, (evidence) => inContext(best, evidence)),
    others.length &&
      h(
        "details",
        h("summary", counted(others.length, "other answer")),
        others.map((other) => [
          h("h3", other.text, " ", confidence(other)),
          inContext(other, other.evidence[0]),
          pickButton("This is the right answer", other.text, other.evidence[0].document_id),
        ]),
      ),
  );
}

function moreSources({ evidence: [, ...more] }, show) {
  const summary = h("summary", counted(more.length, "more source"));
  return more.length && h("details", summary, more.map(show));
}
