// Choosing entries, seeing them, and saving them for another tool.

import { get, latestOnly, project, report, request, save } from "../api.js";
import { address, fill, h, remember } from "../dom.js";
import { section } from "../evidence.js";
import {
  confidence,
  directions,
  downloaded,
  empty,
  field,
  firstSteps,
  select,
  table,
  termLink,
} from "../parts.js";
import { kindChoices, kindFilters, stateBadge } from "../rows.js";

const PREVIEWED = 12;
const STATES = [
  ["", "Accepted and unreviewed"],
  ["accepted", "Accepted only"],
  ["unreviewed", "Unreviewed only"],
  ["rejected", "Rejected only"],
  ["accepted,unreviewed,rejected", "All, the rejected too"],
];
const FOR_SENTENCES = ["format", "min_score", "since", "until"];

export async function exporting(root, given, signal) {
  const steps = firstSteps();
  if (steps) return fill(root, steps);

  const next = latestOnly(signal);
  const input = (name, type, more) => h("input", { name, type, value: given[name], ...more });
  const share = { min: 0, max: 1, step: "any" };
  const download = h("button.primary", "Download");
  const outcome = h("p.muted", { role: "status" });
  const preview = h("div");
  const form = h(
    "form.panel.options",
    { oninput: refresh, onsubmit },
    field(
      "Format",
      select(
        "format",
        project.formats.map((one) => [one.name, one.description]),
        given.format ?? "xlsx",
      ),
    ),
    field("Kind", select("kind", kindChoices(), given.kind)),
    field("Direction", select("lang", directions(), given.lang)),
    field("Review state", select("states", STATES, given.states)),
    h(
      "div.two",
      field(
        "Lowest confidence",
        input("min_score", "number", { ...share, placeholder: project.good_score }),
      ),
      field("Translations a term", input("top", "number", { min: 1, max: 100, placeholder: 1 })),
      field("First seen from", input("since", "date")),
      field("to", input("until", "date")),
    ),
    field(
      "Only the commonest terms, covering this share of the text",
      input("coverage", "number", { ...share, placeholder: "all of it" }),
    ),
    h(
      "label.check",
      input("learned", "checkbox", { value: 1, checked: Boolean(given.learned) }),
      "Leave out what a dictionary has",
    ),
    download,
    outcome,
  );

  const values = () => Object.fromEntries(new FormData(form));

  function filters() {
    const { kind, ...rest } = values();
    return { ...rest, ...kindFilters(kind) };
  }

  async function refresh() {
    const { sentences } = project.formats.find((one) => one.name === form.elements.format.value);
    for (const control of form.querySelectorAll("[name]")) {
      control.disabled = sentences && !FOR_SENTENCES.includes(control.name);
    }
    remember(values());
    fill(outcome);
    const asking = next();
    if (sentences) {
      return fill(
        preview,
        empty(
          "A translation memory",
          "This format holds the linked sentences of paired articles. The dates are those of the articles.",
        ),
      );
    }
    try {
      fill(
        preview,
        entryTable(await get("entries", { ...filters(), format: null, limit: PREVIEWED }, asking)),
      );
    } catch (error) {
      if (!asking.aborted) fill(preview, empty("Check the filters", error.message));
    }
  }

  async function onsubmit(event) {
    event.preventDefault();
    download.disabled = true;
    fill(outcome, "Writing…");
    try {
      fill(outcome, downloaded(await save(await request(address("/api/export", filters())))));
    } catch (error) {
      fill(outcome);
      report(error);
    }
    download.disabled = false;
  }

  fill(root, h("div.toolbar", h("h1", "Export")), h("div.exporting", form, preview));
  await refresh();
}

function entryTable({ entries, more }) {
  if (!entries.length)
    return empty(
      "No entry passes these filters",
      "Lower the confidence, or widen the kind, the dates or the review state.",
    );
  const rows = entries.map((one) => [
    termLink(one.source, one.source_lang),
    h("span", { lang: one.target_lang }, one.target),
    confidence(one.score),
    one.state === "unreviewed"
      ? h("span.muted", one.origin)
      : stateBadge(one.origin === "binding" ? one.origin : one.state),
  ]);
  return section(
    "Preview",
    more ? `the first ${entries.length}` : `all ${entries.length}`,
    table("Preview", ["Term", "Translation", "Confidence", "Origin"], rows),
  );
}
