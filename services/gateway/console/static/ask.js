// The Ask page.

import { answerCard } from "./answer.js";
import { call, events } from "./api.js";
import * as collections from "./collections.js";
import { byId, errorNotice, fill, h } from "./dom.js";
import { feedbackBar } from "./feedback.js";
import { filterEditor } from "./filter.js";
import { relationsCard } from "./graph.js";
import { journeyCard } from "./journey.js";
import { PLANS } from "./plans.js";
import { relatedCard } from "./related.js";

const filter = filterEditor(byId("ask-filter"), refilter);
let asking = new AbortController();
let suggesting = new AbortController();
let suggestedFor = "";
let hasAsked = false;
let shownCollection = null;

function clear() {
  asking.abort();
  asking = new AbortController();
  hasAsked = false;
  for (const id of ["answer", "journey", "relations"]) fill(byId(id));
}

export function reset() {
  clear();
  filter.reset();
  suggestedFor = "";
  shownCollection = null;
}

export async function enter(signal) {
  if (!document.activeElement.closest("select")) byId("question").focus();
  if (!(await collections.refresh()) || signal.aborted) return;
  // An upload can choose a new collection too.
  if (shownCollection && shownCollection !== collections.chosen()) reset();
  shownCollection = collections.chosen();
  byId("ask-filter").hidden = filter.isEmpty() && !collections.summary()?.documents;
  await suggest();
}

/** From another page. */
export function askAgain(question) {
  location.hash = "ask";
  // A filter that was left on could hide an answer that the collection has by now.
  reset();
  ask(question);
}

/** An answer on the page must be the one that the conditions above it give. */
function refilter() {
  const question = byId("question").value;
  if (question && hasAsked) ask(question);
  else clear();
  suggest();
}

async function suggest() {
  const found = collections.summary();
  const query = new URLSearchParams(filter.parameters());
  const state = `${collections.chosen()} ${found?.passages} ${query}`;
  if (state === suggestedFor) return;
  suggestedFor = state;
  suggesting.abort();
  const { signal } = (suggesting = new AbortController());
  const place = fill(byId("suggestions"));
  if (!found?.documents) {
    const advice = [
      h("a", { href: "#documents" }, "Add some"),
      ", or run ",
      h("code", "askline ingest FOLDER"),
    ];
    fill(place, h("div.card.empty", h("strong", "No documents yet"), advice));
    return;
  }
  try {
    const { questions } = await call(`collections/${found.name}/suggestions?${query}`, { signal });
    const chip = (text) => h("button", { title: text, onclick: () => ask(text) }, text);
    const chips = questions.map(chip);
    fill(place, h("div.chips", { role: "group", "aria-label": "Suggested questions" }, chips));
  } catch (error) {
    if (signal.aborted) return;
    suggestedFor = "";
    // The page works without them, and any other fault shows with the first question.
    if (error.status === 422) fill(place, errorNotice(error));
  }
}

async function ask(question) {
  clear();
  hasAsked = true;
  byId("question").value = question;
  const { signal } = asking;
  const body = {
    question,
    collection: collections.chosen(),
    filter: filter.value(),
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
      feedbackBar(result, signal),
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
