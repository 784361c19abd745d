// The pages, the choice of collection, and the key.

import { access, useKey } from "./api.js";
import * as ask from "./ask.js";
import * as collections from "./collections.js";
import * as documents from "./documents.js";
import { byId } from "./dom.js";
import * as stages from "./stages.js";
import * as unanswered from "./unanswered.js";

const PAGES = { ask, documents, unanswered, stages };
let leave = new AbortController();

async function show() {
  const name = Object.keys(PAGES).find((page) => location.hash === `#${page}`) ?? "ask";
  for (const link of document.querySelectorAll("nav a")) {
    const isCurrent = link.hash === `#${name}`;
    byId(`${link.hash.slice(1)}-view`).hidden = !isCurrent;
    link.ariaCurrent = isCurrent ? "page" : null;
    if (isCurrent) document.title = `${link.textContent} · Askline`;
  }
  // The stages serve every collection.
  byId("collection").hidden = name === "stages";
  leave.abort();
  leave = new AbortController();
  await PAGES[name].enter(leave.signal);
}

/** Another key sees other documents, and another collection has other fields. */
function startOver() {
  ask.reset();
  documents.reset();
  show();
}

function askForKey(reason) {
  byId("key-reason").textContent = reason;
  if (!byId("key-dialog").open) byId("key-dialog").showModal();
}

access.addEventListener("denied", ({ detail }) => askForKey(detail));
byId("open-key").addEventListener("click", () => askForKey("Leave it empty to forget the key."));
byId("key-cancel").addEventListener("click", () => byId("key-dialog").close());
byId("key-form").addEventListener("submit", (event) => {
  event.preventDefault();
  useKey(byId("key").value.trim());
  event.target.reset();
  byId("key-dialog").close();
  startOver();
});
byId("collection").addEventListener("change", ({ target }) => {
  collections.choose(target.value);
  startOver();
});
addEventListener("hashchange", show);
addEventListener("keydown", (event) => {
  if (event.key !== "/" || event.target.closest("input, select, textarea, dialog")) return;
  event.preventDefault();
  location.hash = "ask";
  byId("question").select();
});
show();
