// Choosing several rows of a table with checkboxes. Shift extends from the row before.

import { h } from "./dom.js";

export class Selection {
  chosen = new Map(); // by key, so that it outlasts a change of page
  #shown = [];
  #anchor = null;
  #all = h("input", {
    type: "checkbox",
    "aria-label": "Select every row shown",
    onclick: () => this.#set(this.#shown, this.#all.checked),
  });

  constructor(keyOf, changed) {
    this.keyOf = keyOf;
    this.changed = changed;
  }

  get rows() {
    return [...this.chosen.values()];
  }

  /** The checkbox of the heading, and one for each row. */
  boxes(rows) {
    this.#anchor = null;
    this.#shown = rows.map((row, n) => ({
      row,
      box: h("input", {
        type: "checkbox",
        "aria-label": `Select ${this.keyOf(row)}`,
        onclick: (event) => this.#toggle(n, event),
      }),
    }));
    this.add(rows.filter((row) => this.chosen.has(this.keyOf(row))));
    return [this.#all, this.#shown.map(({ box }) => box)];
  }

  add(rows) {
    this.#set(
      rows.map((row) => ({ row })),
      true,
    );
  }

  remove(rows) {
    this.#set(
      rows.map((row) => ({ row })),
      false,
    );
  }

  clear() {
    this.chosen.clear();
    this.#set([], false);
  }

  #toggle(n, event) {
    const from = event.shiftKey ? (this.#anchor ?? n) : n;
    this.#anchor = n;
    this.#set(this.#shown.slice(Math.min(from, n), Math.max(from, n) + 1), event.target.checked);
  }

  #set(items, chosen) {
    for (const { row } of items) {
      if (chosen) this.chosen.set(this.keyOf(row), row);
      else this.chosen.delete(this.keyOf(row));
    }
    for (const { row, box } of this.#shown) box.checked = this.chosen.has(this.keyOf(row));
    const count = this.#shown.filter(({ box }) => box.checked).length;
    this.#all.checked = count > 0 && count === this.#shown.length;
    this.#all.indeterminate = count > 0 && !this.#all.checked;
    this.changed();
  }
}
