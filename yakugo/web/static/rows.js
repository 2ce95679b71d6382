// What the tables of terms share: a translation that can be typed over, and a row that opens.

import { project } from "./api.js";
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

/** The choices of a Kind field, each with the filters that it stands for. */
export function kindChoices() {
  const every = ["all", "Every word and phrase", {}];
  if (!project.has_termhood) return [every]; // until the next update
  const listed = { min_termhood: project.listed_termhood };
  const only = (name, text) => [name, text, { ...listed, kinds: name }];
  return [
    ["", "Terms and names", listed],
    only("term", "Terms"),
    ["names", "Names", { ...listed, kinds: "person,place,organisation,name" }],
    only("person", "People"),
    only("place", "Places"),
    only("organisation", "Organisations"),
    ["word", "General words", { kinds: "word" }],
    every,
  ];
}

export const kindFilters = (kind) => kindChoices().find(([name]) => name === kind)?.[2];

const TONES = { accepted: "good", rejected: "bad", forbidden: "bad", binding: "first" };

export const stateBadge = (state) => badge(state, TONES[state] ?? "plain");

/** `save` gets the new text and the old, on Enter or on leaving. Without it, the text is fixed. */
export function translation(term, value, lang, save) {
  if (!save) return h("div", { lang }, value);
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
