// A new document's terms: correcting them, and saving them for another tool.

import { languageName, latestOnly, post, project, save, send, upload } from "../api.js";
import { fill, h, toast } from "../dom.js";
import { dropTarget } from "../dropping.js";
import { examples } from "../evidence.js";
import { keyLegend } from "../keys.js";
import {
  button,
  confidence,
  counted,
  described,
  dotted,
  downloaded,
  empty,
  field,
  number,
  prose,
  readingOptions,
  select,
  table,
} from "../parts.js";
import { opener, replacing, stateBadge, translation } from "../rows.js";
import { Selection } from "../selection.js";

const PAGE = 300;

// It stays while another view is open. `steps` holds, for undo, the entries before each decision.
let current = null; // {name, entries, steps}

export async function glossary(root, given, signal) {
  const next = latestOnly(signal);
  const [optionFields, options] = readingOptions();
  const results = h("div");
  const count = h("span.muted", { role: "status" });
  const picked = h("span.hint");
  const status = h("span.status", { role: "status" });
  const formats = project.formats.filter((one) => !one.sentences);
  const format = select(
    "format",
    formats.map((one) => [one.name, one.description]),
    "xlsx",
  );
  const selection = new Selection((entry) => entry.source, drawActions);
  let saving = Promise.resolve();
  let shown = PAGE;

  async function read([file]) {
    const asking = next();
    current = null;
    draw();
    fill(results, h("p.working", { role: "status" }, `Reading ${file.path}…`));
    try {
      const { entries } = await (await upload("glossary", { file, ...options() }, asking)).json();
      [current, shown] = [{ name: file.path, entries, steps: [] }, PAGE];
      selection.clear();
      draw();
    } catch (error) {
      if (!asking.aborted)
        fill(results, h("p.notice.hint", { role: "alert" }, prose(error.message)));
    }
  }

  function draw() {
    const some = current?.entries.length > 0;
    root.classList.toggle("has-file", Boolean(current));
    saveAs.hidden = !some;
    legend.hidden = !some && !current?.steps.length;
    drawCount();
    if (!current) return fill(results);
    if (!some)
      return fill(results, empty("No terms", `${current.name} has none beyond everyday words.`));
    const entries = current.entries.slice(0, shown);
    const [all, boxes] = selection.boxes(entries);
    const headings = [all, "Term", "Translation", "Confidence", "Count"];
    const more = () => {
      shown += PAGE;
      draw();
    };
    fill(
      results,
      h(
        "div.terms.reviewing",
        table(
          "Terms",
          headings,
          entries.map((one, n) => [boxes[n], ...cells(one)]),
          ["Count"],
        ),
        shown < current.entries.length &&
          h(
            "p.pager",
            button(`Show more of the other ${number(current.entries.length - shown)}`, more),
          ),
      ),
    );
  }

  function drawCount() {
    const [first] = current?.entries ?? [];
    if (!first) return fill(count);
    const missing = current.entries.filter((one) => !one.target).length;
    fill(
      count,
      dotted(
        current.name,
        `${languageName(first.source_lang)} → ${languageName(first.target_lang)}`,
        counted(current.entries.length, "term"),
        missing > 0 && `${number(missing)} with no translation`,
      ),
    );
  }

  /** A correction changes its own row alone, so that Tab can go on to the next. */
  function cells(entry) {
    const verdict = h("span", standing(entry));
    const sentences = () =>
      entry.example
        ? examples(
            { lang: entry.source_lang, target_lang: entry.target_lang },
            [entry.example],
            entry.origin !== "web",
          )
        : h("p.muted", "The project has no sentences for this translation.");
    async function correct(right, wrong) {
      await decide(replacing(entry.source, wrong, right), () => {
        const typed = {
          origin: "person",
          score: right ? 1 : 0,
          state: right ? "accepted" : "unreviewed",
        };
        const source = entry.example?.source;
        Object.assign(entry, typed, {
          target: right,
          example: source ? { source, target: null } : null,
        });
      });
      fill(verdict, standing(entry));
      drawCount();
    }
    return [
      opener(entry.source, entry.source_lang, sentences),
      translation(
        entry.source,
        entry.target,
        entry.target_lang,
        entry.origin !== "binding" && correct,
      ),
      verdict,
      number(entry.count),
    ];
  }

  /** Steps are saved in order, and a download waits for them. */
  function inTurn(work) {
    const done = saving.then(work);
    saving = done.catch(() => {});
    return done;
  }

  function decide(rows, apply) {
    const own = current;
    return inTurn(async () => {
      const before = own.entries.map((entry) => ({ ...entry }));
      const { decisions } = await post("decide", { lang: before[0].source_lang, rows });
      apply(own);
      if (decisions.length) own.steps.push({ before, decisions });
      fill(status, `Saved: ${described(decisions) || "nothing new"}`);
      drawActions();
    });
  }

  async function decideSelected(action, entries, apply) {
    if (!entries.length) return toast("None of these has a translation to accept.");
    selection.clear();
    await decide(
      entries.map((one) => ({ term: one.source, translation: one.target, action })),
      apply,
    );
    draw();
  }

  function accept() {
    const entries = selection.rows.filter((one) => one.target);
    return decideSelected("accept", entries, () => {
      for (const entry of entries) Object.assign(entry, { state: "accepted", score: 1 });
    });
  }

  function ignore() {
    const sources = new Set(selection.chosen.keys());
    return decideSelected("ignore", selection.rows, (own) => {
      own.entries = own.entries.filter((one) => !sources.has(one.source));
    });
  }

  const undo = () =>
    inTurn(async () => {
      if (!current?.steps.length) return;
      const { decisions } = await post("undo");
      // The project has one history, so what was undone may have been decided elsewhere.
      if (JSON.stringify(decisions) === JSON.stringify(current.steps.at(-1).decisions)) {
        current.entries = current.steps.pop().before;
      }
      fill(status, `Undone: ${described(decisions) || "nothing"}`);
      selection.clear();
      draw();
    });

  const download = () =>
    inTurn(async () => {
      const { name, entries } = current;
      const response = await send("glossary/file", { name, entries, format: format.value });
      fill(status, downloaded(await save(response), "term"));
    });

  function drawActions() {
    const size = selection.chosen.size;
    for (const one of legend.querySelectorAll(".needs-term")) one.disabled = !size;
    legend.querySelector(".undo").disabled = !current?.steps.length;
    fill(picked, size ? `${number(size)} selected` : "Type over a translation to correct it");
  }

  const saveAs = h(
    "div.row.filters",
    field("Format", format),
    button("Download", download, ".primary"),
  );
  const legend = keyLegend(
    [
      ["a", "Accept", accept, ".accept.needs-term"],
      ["i", "Ignore", ignore, ".needs-term"],
      ["u", "Undo", undo, ".undo"],
    ],
    signal,
    picked,
    status,
  );
  fill(
    root,
    h("div.toolbar", h("h1", "Glossary"), count, saveAs),
    dropTarget(
      "Document",
      read,
      {},
      h("b", "Drop a document that you are about to translate"),
      h(
        "p.muted",
        "Word, PDF, slides, a web page, text or XLIFF. You get its terms, with the translations that the project knows. The document is not stored; your corrections are.",
      ),
    ),
    h("div.hint", optionFields),
    results,
    legend,
  );
  draw();
}

function standing(entry) {
  if (!entry.target) return h("span.muted", "no answer");
  if (entry.origin === "binding") return stateBadge("binding");
  if (entry.state === "accepted") return stateBadge("accepted");
  return entry.origin === "dictionary" ? stateBadge("dictionary") : confidence(entry.score);
}
