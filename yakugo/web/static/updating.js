// The strip under the masthead: what waits to be learned, an update's progress, and how it ended.
// When an update ends, the window gets an "updated" event.

import { get, post } from "./api.js";
import { fill, h } from "./dom.js";
import { button, counted, folded, number, prose, workDone } from "./parts.js";

const POLL_MS = 600;
const RETRY_MS = 5000;

const strip = document.getElementById("updating");
const stage = h("span.stage", { role: "status" });
const steps = h("span.muted");
const bar = h("progress", { "aria-label": "Progress of this stage" });
const cancel = button("Cancel", () => act("update/cancel"));
let timer;
let asked = 0; // only the latest answer is shown
let watching = false; // an update was running at the last look
let ending = null; // of the update that this page watched, until it is dismissed

export const startUpdate = (options) => act("update", options);

export async function watchUpdates() {
  const turn = ++asked;
  try {
    const state = await get("update");
    if (turn === asked) show(state);
  } catch {
    if (watching) timer = setTimeout(watchUpdates, RETRY_MS); // the views report a lost server
  }
}

async function act(route, body) {
  try {
    await post(route, body);
    watching = true;
  } finally {
    await watchUpdates();
  }
}

function show({ due, update }) {
  clearTimeout(timer);
  const running = update?.outcome === "running";
  const ended = watching && !running;
  watching = running;
  if (running) {
    ending = null;
    timer = setTimeout(watchUpdates, POLL_MS);
    return showProgress(update);
  }
  if (ended) ending = update;
  const learn = due && button("Learn now", () => startUpdate({ crawl: false }), ".primary");
  if (ending) showEnding(ending, learn);
  else if (due)
    draw("plain", h("span", "The library has changed since yakugo last learned."), learn);
  else strip.hidden = true;
  if (ended) dispatchEvent(new Event("updated"));
}

function draw(tone, ...content) {
  fill(strip, content).className = tone;
  strip.hidden = false;
}

/** The nodes stay in place, so that Cancel keeps the focus and can be clicked. */
function showProgress(update) {
  if (!cancel.isConnected || strip.hidden) draw("plain", stage, bar, steps, cancel);
  const text = update.cancelled ? "Stopping…" : `${update.stage}…`;
  if (stage.textContent !== text) stage.textContent = text;
  if (update.total) Object.assign(bar, { max: update.total, value: update.done });
  else bar.removeAttribute("value");
  const seconds = Math.max(Math.round((Date.now() - new Date(update.started)) / 1000), 0);
  const clock = `${Math.floor(seconds / 60)}:${String(seconds % 60).padStart(2, "0")}`;
  fill(
    steps,
    update.total && `${number(update.done)} of ${number(update.total)} · `,
    update.own ? clock : "started by a command or a schedule",
  );
  cancel.hidden = !update.own;
  cancel.disabled = update.cancelled;
}

function showEnding({ outcome, run, error }, learn) {
  const work = (run && workDone(run)) || "nothing new";
  const [tone, text] = {
    success: ["good", `Learned: ${work}.`],
    partial: ["warning", `Learned, with failures: ${work}.`],
    interrupted: ["warning", "The update was cancelled. What it had fetched and read is kept."],
  }[outcome] ?? ["bad", `The update failed. ${error ?? ""}`];
  const fruitless = run?.counts.analysed > 0 && !run.counts.ranked;
  const dismiss = () => {
    ending = null;
    strip.hidden = true;
    watchUpdates();
  };
  draw(
    fruitless ? "warning" : tone,
    h(
      "div",
      { role: "status" },
      prose(text),
      fruitless && " No translation was found: that takes text in both languages on one subject.",
      run && folded(counted(run.failures.length, "failure"), run.failures),
    ),
    learn,
    !learn && run?.counts.ranked > 0 && h("a.button", { href: "/table" }, "See the terms"),
    button("Dismiss", dismiss, ".quiet"),
  );
}
