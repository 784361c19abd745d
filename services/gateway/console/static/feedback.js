// Thumbs on a result, and marking its right answer.

import { call } from "./api.js";
import { byId, errorNotice, fill, h } from "./dom.js";
import { selectedQuote } from "./picking.js";

const THUMB =
  "M7 11v9H3v-9zm0 0 4-8a2.5 2.5 0 0 1 2.5 2.5V9H19a2 2 0 0 1 2 2.4l-1.3 7A2 2 0 0 1 17.7 20H7";
const QUOTED_CHARACTERS = 120;

/** It listens to the page until `signal` ends this result's time there. */
export function feedbackBar(result, signal) {
  const outcome = h("div.outcome", { role: "status" });
  const thumbs = [true, false].map((helpful) => thumb(helpful, () => vote(helpful)));
  const opener = h(
    "button.plain",
    { "aria-expanded": false, onclick: () => setOpen(form.hidden) },
    "Mark the right answer",
  );
  const { form, open } = correctionForm(correct, signal);
  // One at a time, so that the last to be given is the one that is kept.
  let sending = Promise.resolve();
  let saved = {};

  /** Feedback replaces what went before, and the same thumb again must not lose a correction. */
  const vote = (helpful) => send(saved.helpful === helpful ? saved : { helpful });

  function setOpen(isOpen) {
    form.hidden = !isOpen;
    opener.ariaExpanded = isOpen;
    if (isOpen) open();
  }

  function send(body) {
    sending = sending.then(async () => {
      try {
        await call(`jobs/${result.id}/feedback`, { body });
      } catch (error) {
        const expired = new Error("This answer is too old for feedback. Ask again first.");
        fill(outcome, errorNotice(error.status === 404 ? expired : error));
        return false;
      }
      saved = body;
      thumbs.forEach((button, n) => (button.ariaPressed = body.helpful === (n === 0)));
      fill(outcome, thanks(body));
      return true;
    });
    return sending;
  }

  async function correct(right) {
    const helpful = right.answer === result.answers[0]?.text;
    if (await send({ helpful, ...right })) {
      setOpen(false);
      opener.focus({ preventScroll: true });
    }
    outcome.scrollIntoView({ block: "nearest" });
  }

  byId("answer").addEventListener("pick", ({ detail }) => correct(detail), { signal });
  const prompt = result.answers.length ? "Was this helpful?" : "Was it right to give no answer?";
  return h(
    "section.feedback",
    { "aria-label": "Feedback" },
    h("div.row", h("span.muted", prompt), thumbs, opener),
    form,
    outcome,
  );
}

function thumb(isUp, onclick) {
  const label = isUp ? "Helpful" : "Not helpful";
  return h(
    `button.thumb.${isUp ? "up" : "down"}`,
    { "aria-label": label, title: label, "aria-pressed": false, onclick },
    h("svg:svg", { viewBox: "0 0 24 24", "aria-hidden": true }, h("svg:path", { d: THUMB })),
  );
}

function thanks({ helpful, answer }) {
  if (!answer) return helpful ? "Saved as helpful." : "Saved as not helpful.";
  const letters = [...answer];
  const more = letters.length > QUOTED_CHARACTERS ? "…" : "";
  return `Saved as the right answer: “${letters.slice(0, QUOTED_CHARACTERS).join("")}${more}”`;
}

function correctionForm(onSave, signal) {
  let documentId;
  const source = h("span.muted");
  const box = h("textarea", { "aria-label": "The right answer", rows: 2, required: "" });
  const help = "Type it, select it in a passage, or unfold another answer or passage to pick it.";
  const form = h(
    "form.card",
    { hidden: "" },
    h("p.muted", help),
    box,
    h("div.row", source, h("button.primary", "Save")),
  );

  function setSource(id) {
    documentId = id;
    fill(source, id && `From ${id}`);
  }

  function takeSelection() {
    const quote = !form.hidden && selectedQuote();
    if (!quote) return;
    box.value = quote.answer;
    setSource(quote.document_id);
  }

  document.addEventListener("selectionchange", takeSelection, { signal });
  // Trimming a quote leaves it a quote. Other words need not be that document's.
  let before = "";
  box.addEventListener("beforeinput", () => (before = box.value));
  box.addEventListener("input", () => (box.value && before.includes(box.value)) || setSource());
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    box.value = box.value.trim();
    if (form.reportValidity()) onSave({ answer: box.value, document_id: documentId });
  });
  return {
    form,
    open() {
      takeSelection();
      box.focus();
    },
  };
}
