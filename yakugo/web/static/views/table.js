// Review at scale: the learned terms in a table, decided many at a time.

import { get, latestOnly, otherLanguage, post, project, report } from "../api.js";
import { address, fill, h, onTyped, remember } from "../dom.js";
import { examples } from "../evidence.js";
import { keyLegend } from "../keys.js";
import {
  badge,
  button,
  confidence,
  counted,
  described,
  directions,
  empty,
  field,
  firstSteps,
  number,
  percent,
  select,
  table,
} from "../parts.js";
import {
  kindChoices,
  kindFilters,
  KINDS,
  opener,
  replacing,
  stateBadge,
  translation,
} from "../rows.js";
import { Selection } from "../selection.js";
import { reviewTabs } from "./review.js";

const PAGE = 100;
const MOST_ROWS = 50000; // that the server decides in one step
const PAUSE_MS = 200;
const STATES = [
  ["unreviewed", "Unreviewed"],
  ["accepted", "Accepted"],
  ["rejected", "Rejected"],
  ["ignored", "Ignored"],
  ["binding", "In a binding glossary"],
  ["all", "All"],
];
// Heading, the server's name for its order, and whether it starts with the largest.
const COLUMNS = [
  ["Term", "term", false],
  ["Translation", "target", false],
  ["Confidence", "score", true],
  ["Count", "count", true],
  ["Kind", "kind", false],
  ["Termhood", "termhood", true],
  ["First seen", "first_seen", true],
];

export async function reviewTable(root, given, signal) {
  const steps = firstSteps();
  if (steps) return fill(root, steps);

  const next = latestOnly(signal);
  const input = (name, type, more) => h("input", { name, type, value: given[name], ...more });
  const percentage = (name, placeholder) =>
    input(name, "number", { min: 0, max: 100, placeholder });
  const form = h(
    "form.table-filters",
    { onsubmit: (event) => event.preventDefault() },
    field("Term or translation holds", input("q", "search", { maxlength: 300 })),
    field("Direction", select("lang", directions(), given.lang)),
    field("State", select("state", STATES, given.state)),
    field("Kind", select("kind", kindChoices(), given.kind)),
    field("Least confidence, %", percentage("from", 25)),
    field("Most confidence, %", percentage("to", 100)),
    field("Lowest count", input("min_count", "number", { min: 1, placeholder: 1 })),
    field("First seen since", input("since", "date")),
    h(
      "label.check",
      input("learned", "checkbox", { value: 1, checked: Boolean(given.learned) }),
      "Leave out what a dictionary has",
    ),
  );
  const count = h("span.muted", { role: "status" });
  const results = h("div.terms");
  const picked = h("span.hint");
  const status = h("span.status", { role: "status" });
  const selection = new Selection((row) => row.term, drawActions);
  let order = { sort: given.sort, descending: Boolean(given.descending) };
  let offset = Math.max(parseInt(given.offset) || 0, 0);
  let found = { total: 0, rows: [] };
  let shownFilters;
  let busy = false;
  let timer;

  const values = () => Object.fromEntries(new FormData(form));

  function filters() {
    const { state, kind, from, to, ...rest } = values();
    return {
      ...rest,
      ...kindFilters(kind),
      states: state === "all" ? null : state,
      min_score: from && from / 100,
      max_score: to && to / 100,
    };
  }

  async function load() {
    if (signal.aborted) return;
    remember({ ...values(), ...order, offset: offset || null });
    const asked = filters();
    found = await get("review", { ...asked, ...order, limit: PAGE, offset }, next());
    if (offset && !found.rows.length) {
      return turnTo(Math.max(Math.ceil(found.total / PAGE) - 1, 0) * PAGE);
    }
    // Nothing stays selected that the filters no longer show.
    if (JSON.stringify(asked) !== JSON.stringify(shownFilters)) selection.clear();
    shownFilters = asked;
    draw();
  }

  function turnTo(first) {
    offset = first;
    scrollTo(0, 0);
    return load();
  }

  function heading([text, sort, largestFirst]) {
    const active = order.sort === sort;
    async function onclick() {
      if (!active) order = { sort, descending: largestFirst };
      else order = order.descending === largestFirst ? { sort, descending: !largestFirst } : {};
      await turnTo(0);
      results.querySelector(`[data-sort="${sort}"]`)?.focus();
    }
    const direction = active ? (order.descending ? "descending" : "ascending") : null;
    return h(
      "button.sort",
      { type: "button", onclick, "data-sort": sort, "data-direction": direction },
      text,
    );
  }

  function draw() {
    const { rows, total, lang } = found;
    const [all, boxes] = selection.boxes(rows);
    const body = rows.map((row, n) => [boxes[n], ...cells(row, lang)]);
    const headings = [all, ...COLUMNS.map(heading), h("span.unseen", "State")];
    fill(count, counted(total, "term"));
    fill(
      results,
      total
        ? table("Terms", headings, body, [headings[4], headings[6]])
        : empty("No term passes these filters", "Try every state, or every phrase."),
      total > PAGE &&
        h(
          "nav.pager",
          { "aria-label": "Pages" },
          offset > 0 && button("← Previous", () => turnTo(Math.max(offset - PAGE, 0))),
          h(
            "span.muted",
            `${number(offset + 1)}–${number(offset + rows.length)} of ${number(total)}`,
          ),
          offset + PAGE < total && button("Next →", () => turnTo(offset + PAGE)),
        ),
    );
    const sorted = results.querySelector("[data-direction]");
    if (sorted) sorted.closest("th").ariaSort = sorted.dataset.direction;
  }

  /** A correction changes its own row alone, so that Tab can go on to the next. */
  function cells(row, lang) {
    const score = h("span", row.score === null ? h("span.muted", "given") : confidence(row.score));
    const state = h(
      "span",
      row.state === "unreviewed" ? row.in_dictionary && badge("dictionary") : stateBadge(row.state),
    );
    async function correct(right, wrong) {
      await decide(replacing(row.term, wrong, right));
      if (!right) return load(); // the next candidate takes its place
      row.target = right;
      fill(score, h("span.muted", "given"));
      fill(state, stateBadge("accepted"));
    }
    return [
      opener(row.term, lang, () => evidence(row, lang)),
      translation(row.term, row.target, otherLanguage(lang), row.state !== "binding" && correct),
      score,
      number(row.count),
      h("span.muted", KINDS[row.kind]),
      row.termhood !== null && h("span.muted", percent(row.termhood)),
      h("time.muted", row.first_seen),
      state,
    ];
  }

  function drawActions() {
    const size = selection.chosen.size;
    const most = Math.min(found.total, MOST_ROWS);
    for (const one of legend.querySelectorAll(".needs-term")) one.disabled = !size;
    const all = `Select ${most < found.total ? "the first" : "all"} ${number(most)}`;
    fill(
      picked,
      size ? `${number(size)} selected` : "Tick rows; Shift ticks a range",
      size > 0 && size < most && button(all, selectAll, ".quiet"),
      size > 0 && button("Clear", () => selection.clear(), ".quiet"),
    );
  }

  async function selectAll() {
    const asked = shownFilters;
    const { rows } = await get("review", { ...asked, ...order, limit: MOST_ROWS }, signal);
    if (JSON.stringify(asked) === JSON.stringify(shownFilters)) selection.add(rows);
  }

  async function decide(rows) {
    const { decisions } = await post("decide", { lang: found.lang, rows });
    fill(status, `Saved: ${described(decisions) || "nothing new"}`);
  }

  async function decideSelected(action) {
    const { rows } = selection;
    await decide(rows.map((row) => ({ term: row.term, translation: row.target, action })));
    selection.remove(rows);
    await load();
  }

  async function undo() {
    const { decisions } = await post("undo");
    fill(status, decisions.length ? `Undone: ${described(decisions)}` : "Nothing to undo");
    await load();
  }

  /** One step at a time, so that a double click does not make two. */
  const guarded = (work) => async () => {
    if (busy) return;
    busy = true;
    await Promise.resolve(work()).finally(() => (busy = false));
  };
  const actions = [
    ["a", "Accept", guarded(() => decideSelected("accept")), ".accept.needs-term"],
    ["r", "Reject", guarded(() => decideSelected("reject")), ".reject.needs-term"],
    ["i", "Ignore", guarded(() => decideSelected("ignore")), ".needs-term"],
    ["u", "Undo", guarded(undo), ""],
  ];
  const legend = keyLegend(actions, signal, picked, status);

  onTyped(form, () => {
    clearTimeout(timer);
    timer = setTimeout(() => form.checkValidity() && turnTo(0).catch(report), PAUSE_MS);
  });
  fill(
    root,
    h("div.toolbar", reviewTabs(), count),
    form,
    h("div.reviewing", fill(results, h("p.working", "Loading…"))),
    legend,
  );
  await load();
}

async function evidence(row, lang) {
  const answer = await get("lookup", { q: row.term, lang, stored: true, examples: 2 });
  const one = answer.translations.find((other) => other.target === row.target);
  const others = answer.translations.filter((other) => other !== one).slice(0, 3);
  return [
    one?.examples.length
      ? examples(answer, one.examples)
      : h("p.muted", "The project has no sentences for this translation."),
    h(
      "p.muted.hint",
      others.length > 0 && "Other candidates: ",
      others.map((other) => [
        h("span", { lang: answer.target_lang }, other.target),
        ` ${percent(other.score)} · `,
      ]),
      h("a", { href: address("/", { q: row.term, lang }) }, "Look it up"),
    ),
  ];
}
