// The Ask page.

import { answerCard } from "./answer.js";
import { call, events } from "./api.js";
import * as collections from "./collections.js";
import { byId, errorNotice, fill, h } from "./dom.js";
import { relationsCard } from "./graph.js";
import { journeyCard } from "./journey.js";
import { PLANS } from "./plans.js";
import { relatedCard } from "./related.js";

let asking = new AbortController();
let suggestedFor = "";

export function clear() {
  asking.abort();
  asking = new AbortController();
  for (const id of ["answer", "journey", "relations"]) fill(byId(id));
}

export async function enter(signal) {
  if (!document.activeElement.closest("select")) byId("question").focus();
  if (!(await collections.refresh()) || signal.aborted) return;
  const found = collections.summary();
  const state = `${collections.chosen()} ${found?.passages}`;
  if (state === suggestedFor) return;
  if (!found?.documents) {
    suggestedFor = state;
    const advice = [
      h("a", { href: "#documents" }, "Add some"),
      ", or run ",
      h("code", "askline ingest FOLDER"),
    ];
    fill(byId("suggestions"), h("div.card.empty", h("strong", "No documents yet"), advice));
    return;
  }
  fill(byId("suggestions"));
  const path = `collections/${found.name}/suggestions`;
  // The page works without them, and a real fault shows with the first question.
  const reply = await call(path, { signal }).catch(() => null);
  if (!reply) return;
  suggestedFor = state;
  const chips = reply.questions.map((text) => h("button", { onclick: () => ask(text) }, text));
  fill(
    byId("suggestions"),
    h("div.chips", { role: "group", "aria-label": "Suggested questions" }, chips),
  );
}

async function ask(question) {
  clear();
  byId("question").value = question;
  const { signal } = asking;
  const body = {
    question,
    collection: collections.chosen(),
    mode: byId("mode").value,
    min_confidence: byId("guess").checked ? 0 : null,
    // A cached answer would have no stages to show.
    cache: false,
  };
  try {
    const result = await follow((await call("jobs", { body, signal })).id, signal);
    const card = await answerCard(result, body.collection, signal);
    if (signal.aborted) return;
    fill(
      byId("answer"),
      result.warnings.map((warning) => h("p.notice", warning)),
      card,
      relatedCard(result),
    );
    if (result.answers[0]?.form === "span" && PLANS[result.kind].form === "span") {
      const onclick = () => explain(body, result.answers[0], signal);
      fill(byId("relations"), h("button", { onclick }, "Show the matched relations"));
    }
  } catch (error) {
    if (!signal.aborted) fill(byId("answer"), errorNotice(error));
  }
}

async function follow(jobId, signal) {
  const turns = [];
  for await (const [name, data] of events(jobId, signal)) {
    if (name === "stage") turns.push(data);
    fill(byId("journey"), journeyCard(turns, name === "queued" && data.stage, name === "result"));
    if (name === "result") {
      if (data.error) throw new Error(data.error.detail);
      return data;
    }
  }
  throw new Error("The connection to the gateway was lost. Ask again.");
}

async function explain(body, answer, signal) {
  try {
    const { explanation } = await call("ask", { body: { ...body, explain: true }, signal });
    fill(byId("relations"), relationsCard(explanation, answer)).firstChild.focus();
  } catch (error) {
    if (!signal.aborted) fill(byId("relations"), errorNotice(error));
  }
}

byId("ask-form").addEventListener("submit", (event) => {
  event.preventDefault();
  ask(byId("question").value);
});
