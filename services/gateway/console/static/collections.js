// The collections that the key is for, and which one is chosen.

import { call } from "./api.js";
import { byId, errorNotice, fill, h } from "./dom.js";

const CHOICE = "askline-collection";
const picker = byId("collection");
let known = [];

export const chosen = () => picker.value || "default";

/** Its counts; nothing if it does not exist yet. */
export const summary = () => known.find(({ name }) => name === chosen());

export function choose(name) {
  sessionStorage.setItem(CHOICE, name);
}

/** Says whether the gateway answered. */
export async function refresh() {
  try {
    known = (await call("collections")).collections;
  } catch (error) {
    fill(byId("trouble"), errorNotice(error));
    return false;
  }
  fill(byId("trouble"));
  const own = known.map(({ name }) => name).filter((name) => name !== "glossary");
  const names = [...(own.length ? own : ["default"]), ...known.map(({ name }) => name)];
  fill(
    picker,
    [...new Set(names)].map((name) => h("option", name)),
  );
  picker.value = [sessionStorage.getItem(CHOICE), "default", names[0]].find((n) =>
    names.includes(n),
  );
  return true;
}
