// The pages, the choice of collection, and the key.

import { access, useKey } from "./api.js";
import * as ask from "./ask.js";
import * as collections from "./collections.js";
import * as documents from "./documents.js";
import { byId } from "./dom.js";
import * as stages from "./stages.js";

const PAGES = { ask, documents, stages };
let leave = new AbortController();

async function show() {
  const name = Object.keys(PAGES).find((page) => location.hash === `#${page}`) ?? "ask";
  for (const link of document.querySelectorAll("nav a")) {
    const isCurrent = link.hash === `#${name}`;
    byId(`${link.hash.slice(1)}-view`).hidden = !isCurrent;
    link.ariaCurrent = isCurrent ? "page" : null;
    if (isCurrent) document.title = `${link.textContent} · Askline`;
  }
  leave.abort();
  leave = new AbortController();
  await PAGES[name].enter(leave.signal);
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
  ask.clear();
  show();
});
byId("collection").addEventListener("change", ({ target }) => {
  collections.choose(target.value);
  ask.clear();
  show();
});
addEventListener("hashchange", show);
addEventListener("keydown", (event) => {
  if (event.key !== "/" || event.target.closest("input, select, dialog")) return;
  event.preventDefault();
  location.hash = "ask";
  byId("question").select();
});
show();
