// Choosing a filter from the collection's fields.

import * as collections from "./collections.js";
import { asFilter, byField, shownValue, TESTS, withCondition } from "./conditions.js";
import { fill, h } from "./dom.js";

const ID = { name: "id", values: [], has_more: true };

export function filterEditor(container, onChange) {
  let conditions = [];
  let fields = [];
  const chosen = h("ul", { "aria-label": "Conditions" });
  const opener = h("button.quiet", { "aria-expanded": false, onclick: toggle }, "Add a filter");
  const field = h("select", { "aria-label": "Field", onchange: offerTests });
  const test = h("select", { "aria-label": "Comparison", onchange: offerValues });
  const slot = h("span.value");
  const form = h("form", { hidden: "", onsubmit: submit }, field, test, slot, h("button", "Add"));
  form.addEventListener("keydown", ({ key }) => key === "Escape" && toggle());
  fill(container, h("div.row", chosen, opener), form);

  function setOpen(isOpen) {
    form.hidden = !isOpen;
    opener.ariaExpanded = isOpen;
  }

  function toggle() {
    setOpen(form.hidden);
    if (form.hidden) return opener.focus();
    // Where every file is at the top, the only folder is "", which tells none of them apart.
    const isOfUse = ({ name, values }) => name !== "folder" || values.some(Boolean);
    fields = [...(collections.summary()?.fields ?? []).filter(isOfUse), ID];
    fill(field, fields.map(({ name }) => h("option", name)));
    offerTests();
    field.focus();
  }

  function offerTests() {
    fill(test, Object.entries(TESTS).map(([value, words]) => h("option", { value }, words)));
    if (fields[field.selectedIndex] === ID) test.value = "prefix";
    offerValues();
  }

  /** A list if it holds every value that could match, and otherwise a box with hints. */
  function offerValues() {
    const { values, has_more: hasMore } = fields[field.selectedIndex];
    const sorted = values.toSorted((a, b) => a.localeCompare(b, "en", { numeric: true }));
    const options = sorted.map((value) => h("option", { value }, shownValue(value)));
    const [label, list] = [{ "aria-label": "Value" }, `${container.id}-values`];
    if (test.value === "is" && !hasMore) return fill(slot, h("select", label, options));
    const box = h("input", { ...label, list, required: "", autocomplete: "off" });
    return fill(slot, box, h("datalist", { id: list }, options));
  }

  function submit(event) {
    event.preventDefault();
    toggle();
    add({ name: fields[field.selectedIndex].name, test: test.value, value: slot.firstChild.value });
  }

  function add(condition) {
    show(withCondition(conditions, condition));
    onChange();
  }

  function remove(condition) {
    show(conditions.filter((other) => other !== condition));
    opener.focus();
    onChange();
  }

  function show(latest) {
    conditions = latest;
    const chip = (condition, n) => {
      const { name, test, value } = condition;
      const said = `${TESTS[test]} ${shownValue(value)}`;
      const more = test === "is" ? `or ${shownValue(value)}` : `and ${said}`;
      const onclick = () => remove(condition);
      const attributes = { "aria-label": `Remove: ${name} ${said}`, onclick };
      return h("li", h("button.tag", attributes, n ? more : [h("strong", name), ` ${said}`]));
    };
    fill(chosen, byField(conditions).map(([, own]) => own.map(chip)));
  }

  return {
    add,
    isEmpty: () => !conditions.length,
    value: () => asFilter(conditions),
    /** As query parameters. */
    parameters: () => (conditions.length ? { filter: JSON.stringify(asFilter(conditions)) } : {}),
    reset() {
      show([]);
      setOpen(false);
    },
  };
}
