// The state of a review. A key acts at once; its decision is saved behind it, in order.

import { get, post } from "./api.js";

const PAGE = 30;
const AHEAD = 8; // terms kept ready past the current one

let saving = Promise.resolve();
let unsaved = 0;

addEventListener("beforeunload", (event) => unsaved && event.preventDefault());

/** Run after every earlier request of the review has been answered. */
function inTurn(work) {
  const done = saving.then(work);
  saving = done.catch(() => {});
  return done;
}

function save(route, body) {
  unsaved += 1;
  return inTurn(() => post(route, body)).finally(() => (unsaved -= 1));
}

export class Queue {
  terms = []; // waiting, the skipped ones included
  place = 0;
  total = 0;
  steps = []; // for undo, latest last: {before, place, removed, saved}

  constructor(filters, changed) {
    this.filters = filters;
    this.changed = changed;
  }

  get current() {
    return this.terms[this.place];
  }

  get loading() {
    return this.least === undefined || this.terms.length < this.total;
  }

  get unsaved() {
    return unsaved;
  }

  /** Fetch terms until there are enough past the current one. */
  fill() {
    return inTurn(async () => {
      while (this.loading && this.terms.length - this.place < AHEAD) {
        const page = await get("queue", {
          ...this.filters,
          limit: PAGE,
          offset: this.terms.length,
        });
        if (unsaved) return; // the lists differ until the save, which fills again
        const held = new Set(this.terms.map((one) => one.term));
        const fresh = page.terms.filter((one) => !held.has(one.term));
        this.terms.push(...fresh);
        this.total = fresh.length ? page.total : this.terms.length;
        this.least = page.least_score;
        this.changed();
      }
    });
  }

  moveTo(place) {
    this.place = place;
    this.changed();
    return this.fill();
  }

  skip() {
    this.steps.push({ before: this.current, place: this.place });
    return this.moveTo(this.place + 1);
  }

  /** A rejection keeps the term in place while it has another plausible candidate. */
  async decide(route, texts) {
    const before = this.current;
    const left = before.translations.filter((one) => one.target !== texts.translation);
    const stays = route === "reject" && left.some((one) => one.score >= this.least);
    const step = { before, place: this.place, removed: !stays };
    this.terms.splice(this.place, 1, ...(stays ? [{ ...before, translations: left }] : []));
    this.total -= step.removed;
    this.steps.push(step);
    step.saved = save(route, { term: before.term, lang: before.lang, ...texts });
    this.changed();
    try {
      return (await step.saved).decisions;
    } catch (error) {
      if (this.steps.includes(step)) this.#restore(step);
      throw error;
    } finally {
      this.changed();
      this.fill();
    }
  }

  /** The decisions taken back; null if it was a skip. With no step left, an earlier day's. */
  async undo() {
    const step = this.steps.at(-1);
    if (step) this.#restore(step);
    if (step && !step.saved) return null;
    unsaved += 1;
    try {
      return await inTurn(async () => {
        const made = await step?.saved; // if saving failed, an undo would hit some other decision
        const undone = await post("undo").catch((error) => {
          this.#forget();
          throw error;
        });
        if (JSON.stringify(made) !== JSON.stringify(undone)) this.#forget();
        return undone.decisions;
      });
    } finally {
      unsaved -= 1;
      this.changed();
      this.fill();
    }
  }

  #restore(step) {
    this.steps.splice(this.steps.indexOf(step), 1);
    this.terms = this.terms.filter((one) => one.term !== step.before.term);
    this.place = Math.min(step.place, this.terms.length);
    this.terms.splice(this.place, 0, step.before);
    this.total += Boolean(step.removed);
    this.changed();
  }

  /** The server undid something else, or nothing, so its list is read afresh. */
  #forget() {
    Object.assign(this, { terms: [], place: 0, steps: [], least: undefined });
  }
}
