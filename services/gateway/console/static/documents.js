// The Documents page: browsing and deleting.

import { call } from "./api.js";
import * as collections from "./collections.js";
import { byId, counted, errorNotice, fill, h, linked, number } from "./dom.js";
import { pageName } from "./sources.js";
import { takeUploads } from "./uploads.js";

const PAGE = 50;
const SHOWN_CHARACTERS = 200_000;
const list = byId("document-list");
let next = null;
let listing = 0;

const place = (id) => `collections/${collections.chosen()}/documents/${encodeURIComponent(id)}`;

export async function enter(signal) {
  if (!(await reload())) return;
  const timer = setInterval(() => backlog(collections.summary()) && recount(), 2000);
  if (signal.aborted) clearInterval(timer);
  signal.addEventListener("abort", () => clearInterval(timer));
}

function backlog(found) {
  if (found?.unembedded) return `, ${number(found.unembedded)} searchable only by words so far`;
  return found?.unannotated && `, ${number(found.unannotated)} searchable and still being parsed`;
}

async function recount() {
  const isReached = await collections.refresh();
  const found = collections.summary();
  const waiting = backlog(found);
  const passages = found && h("span.muted", ` · ${counted(found.passages, "passage")}`, waiting);
  fill(byId("counts"), found?.documents && [counted(found.documents, "document"), passages]);
  if (isReached && !found?.documents) {
    fill(
      list,
      h("li.empty", h("strong", "No documents yet"), "What you add is searchable at once."),
    );
  }
  return isReached;
}

async function reload() {
  const isReached = await recount();
  byId("more").hidden = true;
  if (isReached && collections.summary()?.documents) await showPage("");
  return isReached;
}

async function showPage(after) {
  const turn = ++listing;
  await reporting(async () => {
    const query = new URLSearchParams({ after, limit: PAGE });
    const page = await call(`collections/${collections.chosen()}/documents?${query}`);
    if (turn !== listing) return;
    fill(list, after ? [...list.children] : [], page.documents.map(row));
    next = page.next;
    byId("more").hidden = next === null;
  });
}

function row({ id, title, url, characters }) {
  const remove = h("button", { "aria-label": `Delete ${id}` }, "Delete");
  const item = h(
    "li",
    h(
      "div",
      h("button.plain", { onclick: () => reporting(() => read(id)) }, title || id),
      h("small", linked(id, url), ` · ${counted(characters, "character")}`),
    ),
    remove,
  );
  const arm = (isArmed) => {
    remove.classList.toggle("danger", isArmed);
    remove.textContent = isArmed ? "Really delete?" : "Delete";
    remove.ariaLabel = `${isArmed ? "Really delete" : "Delete"} ${id}`;
  };
  remove.addEventListener("blur", () => arm(false));
  remove.addEventListener("click", () => {
    if (!remove.classList.contains("danger")) return arm(true);
    return reporting(async () => {
      await call(place(id), { method: "DELETE" });
      (item.nextElementSibling?.querySelector("button") ?? byId("counts")).focus();
      item.remove();
      await recount();
    });
  });
  return item;
}

async function read(id) {
  const { title, text } = await call(place(id));
  const pages = text.slice(0, SHOWN_CHARACTERS).replace(/\f$/, "").split("\f");
  fill(byId("reader-title"), title || id);
  fill(
    byId("reader-text"),
    pages.map((page, at) => [
      text.includes("\f") && h("p", h("span.badge", pageName(id, at + 1))),
      page,
    ]),
    text.length > SHOWN_CHARACTERS && h("p.notice", "The rest is too long to show here."),
  );
  byId("reader").showModal();
  byId("reader-text").scrollTop = 0;
}

async function reporting(action) {
  try {
    await action();
  } catch (error) {
    fill(byId("trouble"), errorNotice(error)).scrollIntoView({ block: "nearest" });
  }
}

byId("more").addEventListener("click", () => showPage(next));
takeUploads(reload);
