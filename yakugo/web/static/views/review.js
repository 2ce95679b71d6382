// The review queue, worked by keyboard.

import { latestOnly, otherLanguage, report } from "../api.js";
import { fill, h, isShortcut, remember } from "../dom.js";
import { candidates, correction, headword, reasons, sentences, useOverTime } from "../evidence.js";
import { keyLegend } from "../keys.js";
import {
  counted,
  described,
  directions,
  empty,
  field,
  firstSteps,
  hue,
  number,
  percent,
  select,
  tabbed,
} from "../parts.js";
import { Queue } from "../queue.js";

const LISTED = 10;
const MOST_SKIPPED = 1000;
const KINDS = { name: "name", noun: "noun", verb: "verb", adj: "adjective", adv: "adverb" };

let leftAt = {}; // coming back from another view goes on from here

export const reviewTabs = () =>
  tabbed("Review", {
    "/review": "Queue",
    "/table": "Table",
    "/consistency": "Consistency",
    "/decisions": "Decided",
  });

export async function review(root, query, signal) {
  const given = location.search ? query : leftAt;
  const steps = firstSteps();
  if (steps) return fill(root, steps);

  const nextChart = latestOnly(signal);
  const lang = select("lang", directions(), given.lang);
  const since = h("input", { type: "date", value: given.since });
  const list = h("ol.matches.upcoming", { "aria-label": "The queue" });
  const card = h("div.detail", { tabindex: -1 });
  const count = h("span.muted");
  const status = h("span.status", { role: "status" });
  const editor = h("div");
  let queue;
  let drawn = null;
  let chosen = 0;

  function draw() {
    if (signal.aborted) return;
    const { current, place, terms, total } = queue;
    fill(
      count,
      `${number(total)} waiting`,
      queue.unsaved > 1 && ` · saving ${queue.unsaved}…`,
    );
    const first = Math.max(place - 2, 0);
    fill(
      list,
      terms
        .slice(first, first + LISTED)
        .map((one, n) =>
          h(
            `li.${hue(one.lang)}`,
            { "aria-current": one === current, onclick: () => queue.moveTo(first + n) },
            h("span.term", { lang: one.lang }, one.term),
            h("span.score", percent(one.translations[0]?.score ?? 0)),
            h("span.gloss", { lang: one.target_lang }, one.translations[0]?.target),
          ),
        ),
    );
    for (const button of legend.querySelectorAll(".needs-term")) button.disabled = !current;
    if (current && current === drawn) return;
    [drawn, chosen] = [current, 0];
    leftAt = { ...queue.filters, skipped: place || null };
    remember(leftAt);
    scrollTo(0, 0);
    drawCard();
  }

  function drawCard() {
    const answer = queue.current;
    fill(editor);
    if (!answer) return fill(card, finished());
    const one = answer.translations[chosen];
    fill(
      card,
      headword(
        answer,
        KINDS[answer.pos],
        answer.first_seen && ["first seen ", h("time", answer.first_seen)],
      ),
      candidates(answer, chosen, choose, { numbered: true }),
      editor,
      one && [sentences(answer, one), useOverTime(answer, one, nextChart()), reasons(answer, one)],
    );
    card.ariaLabel = `${answer.term}: ${one?.target}`;
    card.focus({ preventScroll: true });
  }

  function finished() {
    if (queue.loading) return h("p.working", "Loading…");
    if (queue.total) {
      const again = h(
        "button",
        { type: "button", onclick: () => queue.moveTo(0) },
        "Go through them again",
      );
      return empty(
        "That was the last one",
        `${counted(queue.total, "skipped term")} still waiting.`,
        again,
      );
    }
    return empty(
      "Nothing to review",
      since.value
        ? "No waiting term was first seen since that day. Terms from undated text have no such day."
        : "New terms that no dictionary has will wait here after the next update.",
    );
  }

  function choose(n) {
    if (!queue.current?.translations[n]) return;
    chosen = n;
    drawCard();
  }

  function decide(route, texts) {
    queue.decide(route, texts).then((made) => fill(status, `Saved: ${described(made)}`), report);
  }

  function judge(route) {
    const one = queue.current?.translations[chosen];
    if (one) decide(route, { translation: one.target });
  }

  function correct() {
    const wrong = queue.current?.translations[chosen]?.target;
    const save = (right) => decide("correct", { wrong, right });
    if (wrong) fill(editor, correction(otherLanguage(lang.value), wrong, save, drawCard));
  }

  async function undo() {
    const undone = await queue.undo();
    fill(
      status,
      undone?.length === 0
        ? "Nothing to undo"
        : `Undone: ${undone ? described(undone) : "the skip"}`,
    );
  }

  const actions = [
    ["a", "Accept", () => judge("accept"), ".accept.needs-term"],
    ["r", "Reject", () => judge("reject"), ".reject.needs-term"],
    ["c", "Correct", correct, ".needs-term"],
    ["i", "Ignore", () => queue.current && decide("ignore", {}), ".needs-term"],
    ["s", "Skip", () => queue.current && queue.skip(), ".needs-term"],
    ["u", "Undo", undo, ""],
  ];
  const legend = keyLegend(
    actions,
    signal,
    h(
      "span.hint.keys",
      h("kbd", "↑"),
      h("kbd", "↓"),
      " or ",
      h("kbd", "1"),
      "–",
      h("kbd", "6"),
      " another candidate",
    ),
    status,
  );

  function onKey(event) {
    if (!isShortcut(event)) return;
    const key = event.key.toLowerCase();
    const step = { arrowdown: 1, j: 1, arrowup: -1, k: -1 }[key];
    if (step) choose(chosen + step);
    else if (/^[1-9]$/.test(key)) choose(key - 1);
    else return;
    event.preventDefault();
  }

  async function start(skipped = 0) {
    const own = new Queue({ lang: lang.value, since: since.value }, () => own === queue && draw());
    [queue, drawn] = [own, null];
    own.place = Math.min(Math.max(skipped, 0), MOST_SKIPPED);
    await own.fill();
  }

  lang.addEventListener("change", () => start());
  // A date changes with every digit typed, so it applies when the field is left.
  since.addEventListener("blur", () => since.value !== queue.filters.since && start());
  since.addEventListener("keydown", (event) => event.key === "Enter" && card.focus());
  document.addEventListener("keydown", onKey, { signal });
  fill(
    root,
    h(
      "div.toolbar",
      reviewTabs(),
      count,
      h("div.row.filters", field("Direction", lang), field("First seen since", since)),
    ),
    h("div.results.reviewing", list, fill(card, h("p.working", "Loading…"))),
    legend,
  );
  await start(parseInt(given.skipped) || 0);
}
