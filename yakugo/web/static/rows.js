// What the tables of terms share: a translation that can be typed over, and a row that opens.

import { composing, h } from "./dom.js";
import { badge } from "./parts.js";

export const KINDS = {
  term: "term",
  person: "person",
  place: "place",
  organisation: "organisation",
  name: "other name",
  word: "general word",
  none: "no term",
};

const TONES = { accepted: "good", rejected: "bad", forbidden: "bad", binding: "first" };

export const stateBadge = (state) => badge(state, TONES[state] ?? "plain");

/** `save` is called with the new text when the field is left or Enter is pressed. */
export function editable(term, value, lang, save) {
  const input = h("input.cell", {
    lang,
    value,
    maxlength: 300,
    placeholder: "Type a translation",
    "aria-label": `Translation of ${term}`,
    onkeydown(event) {
      if (event.key === "Escape" && !composing(event)) input.value = input.defaultValue;
    },
    async onchange() {
      const [before, typed] = [input.defaultValue, input.value.trim()];
      input.value = input.defaultValue = typed;
      try {
        if (typed !== before) await save(typed, before);
      } catch (error) {
        input.value = input.defaultValue = before;
        throw error;
      }
    },
  });
  return input;
}

/** The rows for /api/decide that put one translation in the place of another. Either may be "". */
export const replacing = (term, wrong, right) => [
  ...(wrong ? [{ term, translation: wrong, action: "reject" }] : []),
  ...(right ? [{ term, translation: right, action: "accept" }] : []),
];

/** A button that opens, under its own row, what `content` returns. */
export function opener(text, lang, content) {
  let opened = null;
  async function onclick() {
    const row = self.closest("tr");
    self.ariaExpanded = String(!opened);
    opened?.remove();
    opened = opened ? null : h("tr.opened", h("td", { colspan: row.cells.length }));
    if (!opened) return;
    row.after(opened);
    opened.firstChild.append(h("div", await content()));
  }
  const self = h("button.opener", { type: "button", lang, "aria-expanded": false, onclick }, text);
  return self;
}
