// Dropped and chosen files, sent one at a time, each with its outcome.

import { upload } from "./api.js";
import * as collections from "./collections.js";
import { byId, counted, fill, h, number } from "./dom.js";

let queue = Promise.resolve();
const tally = { total: 0, done: 0, failed: 0 };

export function takeUploads(whenDone) {
  const [zone, picker] = [byId("drop"), byId("files")];
  const take = (files) => {
    const options = new FormData(byId("upload-options"));
    const collection = options.get("collection").trim() || collections.chosen();
    const query = new URLSearchParams(
      [...options].filter(([key, value]) => value && !["collection", "metadata"].includes(key)),
    );
    for (const line of metadataParameters(options.get("metadata"))) query.append("metadata", line);
    const path = `collections/${encodeURIComponent(collection)}/files?${query}`;
    if (tally.done === tally.total) {
      Object.assign(tally, { total: 0, done: 0, failed: 0 });
      fill(byId("uploads"));
    }
    tally.total += files.length;
    for (const [name, file] of files) {
      const item = byId("uploads").appendChild(h("li", h("div", name), h("span.muted", "waiting")));
      queue = queue.then(() => send(path, name, file, item));
    }
    collections.choose(collection);
    queue = queue.then(whenDone);
  };
  byId("choose").addEventListener("click", () => picker.click());
  byId("upload-options").addEventListener("submit", (event) => event.preventDefault());
  picker.addEventListener("change", () => {
    take([...picker.files].map((file) => [file.name, file]));
    picker.value = "";
  });
  // On the whole window, or a near miss would open the file in place of the console.
  addEventListener("dragover", (event) => {
    if (!event.dataTransfer.types.includes("Files")) return;
    event.preventDefault();
    location.hash = "documents";
    zone.classList.add("over");
  });
  addEventListener("dragleave", () => zone.classList.remove("over"));
  addEventListener("drop", async (event) => {
    const items = [...event.dataTransfer.items].filter(({ kind }) => kind === "file");
    if (!items.length) return;
    event.preventDefault();
    zone.classList.remove("over");
    take((await Promise.all(items.map((item) => dropped(item, items.length === 1)))).flat());
  });
}

/** A line for each NAME=VALUE, or one JSON object over as many lines as it likes. */
function metadataParameters(text) {
  return text.trim().startsWith("{") ? [text] : text.split(/\r?\n/).filter((line) => line.trim());
}

/** As on the command line, the files of one folder go by their paths within it. */
function dropped(item, isAlone) {
  const entry = item.webkitGetAsEntry();
  if (entry?.isDirectory) return within(entry, isAlone ? "" : `${entry.name}/`);
  const file = item.getAsFile();
  return [[file.name, file]];
}

async function within(folder, prefix) {
  const [reader, files] = [folder.createReader(), []];
  const some = () => new Promise((resolve, reject) => reader.readEntries(resolve, reject));
  for (let entries = await some(); entries.length; entries = await some()) {
    for (const entry of entries.filter(({ name }) => !name.startsWith("."))) {
      if (entry.isDirectory) files.push(...(await within(entry, `${prefix}${entry.name}/`)));
      else
        files.push([
          prefix + entry.name,
          await new Promise((resolve) => entry.file(resolve, () => resolve(null))),
        ]);
    }
  }
  return files;
}

async function send(path, name, file, item) {
  const bar = h("progress", { "aria-label": `Sending ${name}` });
  item.lastChild.replaceWith(bar);
  const show = (badge, word, details) =>
    fill(
      item,
      h(
        "div",
        name,
        details.map((d) => h("small", d)),
      ),
      h(badge, word),
    );
  try {
    if (!file) throw new Error("The browser could not read it.");
    // Once it is all sent, the bar has no value: the indexer is reading it.
    const onProgress = (share) => (share < 1 ? (bar.value = share) : bar.removeAttribute("value"));
    const report = await upload(path, file, name, onProgress);
    const [{ documents, notes }] = report.files;
    const word = report.added ? "added" : report.replaced ? "replaced" : "unchanged";
    show(
      notes.length ? "span.badge.warn" : "span.badge",
      documents > 1 ? `${number(documents)} ${word}` : word,
      notes,
    );
  } catch (error) {
    tally.failed += 1;
    show("span.badge.bad", "failed", [asOptions(error.message.replace(`${name}: `, ""))]);
    byId("uploads").prepend(item);
  }
  tally.done += 1;
  const failures = tally.failed && `; ${number(tally.failed)} failed`;
  fill(
    byId("upload-summary"),
    `${number(tally.done)} of ${counted(tally.total, "file")} read`,
    failures,
  );
}

/** The gateway names its query parameters, which here are the fields under Options. */
const asOptions = (message) =>
  message
    .replace(/with (\w+)_column NAME/, "one under Options, as the $1 column")
    .replace("text_column '*'", "*");
