// The library: adding files, seeing what was read from each, and taking them out again.

import {
  get,
  languageName,
  latestOnly,
  post,
  project,
  report,
  upload,
  uploadLimits,
} from "../api.js";
import { fill, h, onTyped, remember, toast } from "../dom.js";
import { dropTarget, slot } from "../dropping.js";
import { section } from "../evidence.js";
import {
  badge,
  button,
  counted,
  dotted,
  folded,
  hue,
  number,
  pager,
  prose,
  readingOptions,
  tabbed,
  table,
  time,
} from "../parts.js";
import { watchUpdates } from "../updating.js";

const PAGE = 50;
const BATCH_FILES = 20;
const BATCH_BYTES = 4 * 2 ** 20;
const SHOWN_REPORTS = 200;

export const libraryTabs = () => tabbed("Library", { "/files": "Files", "/sites": "News sites" });

// Files go on arriving while another view is open.
const reports = [];
let waiting = []; // {names, send}
let sending = null;
let changed = () => {};

addEventListener("beforeunload", (event) => sending && event.preventDefault());

async function enqueue(batches) {
  if (!sending) reports.length = 0;
  waiting.push(...batches);
  if (sending) return changed();
  while ((sending = waiting.shift())) {
    changed();
    try {
      reports.push(...(await (await sending.send()).json()).files);
    } catch (error) {
      reports.push(...sending.names.map((name) => ({ name, error: error.message })));
    }
  }
  changed();
  watchUpdates();
}

/** Small requests, so that progress shows and a large folder stays within the limits. */
function batched(files, fields) {
  const groups = [[]];
  let bytes = 0;
  for (const one of files) {
    const last = groups.at(-1);
    const full = last.length >= BATCH_FILES || bytes + one.file.size > BATCH_BYTES;
    if (last.length && (full || last.some((other) => other.path === one.path))) {
      groups.push([]);
      bytes = 0;
    }
    groups.at(-1).push(one);
    bytes += one.file.size;
  }
  return groups.map((group) => ({
    names: group.map((one) => one.path),
    send: () => upload("import", { ...fields, files: group }),
  }));
}

export async function files(root, given, signal) {
  const next = latestOnly(signal);
  const [optionFields, options] = readingOptions();
  const binding = h("input", { type: "checkbox" });
  const search = h("input", {
    type: "search",
    value: given.q,
    maxlength: 300,
    placeholder: "Part of a name",
    "aria-label": "Part of a name",
  });
  const outcome = h("div");
  const texts = h("div");
  const glossaries = h("div");
  let offset = Math.max(parseInt(given.offset) || 0, 0);

  const add = (kind) => (found) =>
    enqueue(
      batched(found, { kind, ...options(), binding: kind === "glossary" && binding.checked }),
    );
  const target = (label, kind) =>
    dropTarget(label, add(kind), { many: true }, h("p.muted", "Drop files or folders here"));

  function addPairs() {
    const [originals, translations] = sides.map((side) => side.files);
    if (!originals.length || !translations.length) return;
    for (const side of sides) side.hold([]);
    const name = [originals, translations].map((side) => side[0].path.split("/")[0]).join(" + ");
    const fields = { originals, translations, encoding: options().encoding };
    return enqueue([{ names: [name], send: () => upload("import/translations", fields) }]);
  }
  const sides = ["Originals", "Their translations"].map((label) =>
    slot(label, addPairs, { many: true }),
  );

  async function load() {
    if (signal.aborted) return;
    const q = search.value.trim();
    remember({ q, offset: offset || null });
    const found = await get("library", { q, limit: PAGE, offset }, next());
    search.hidden = !q && found.total <= 10;
    fill(
      texts,
      found.total
        ? originTable(found.origins, remove)
        : h("p.muted", q ? "No name has that in it." : "None yet."),
      pager("/files", { q }, offset, PAGE, found.total, ["Newer", "Older"]),
    );
    fill(
      glossaries,
      found.dictionaries.length
        ? glossaryTable(found.dictionaries, remove)
        : h("p.muted", "None yet."),
    );
  }

  async function remove(what) {
    await post("library/remove", what);
    toast(`Removed ${what.origin ?? what.dictionary}.`);
    watchUpdates();
    await load();
  }

  changed = () => {
    if (signal.aborted) return;
    const first = !outcome.firstChild;
    fill(outcome, whatWasRead());
    if (first || !sending) outcome.scrollIntoView({ block: "nearest" });
    if (!sending) load().catch(report);
  };
  onTyped(search, () => {
    offset = 0;
    load();
  });
  addEventListener("updated", load, { signal });
  const card = (title, text, ...content) =>
    h("section.panel.card", h("h2", title), h("p.muted", text), content);
  fill(
    root,
    h("div.toolbar", libraryTabs()),
    h(
      "div.cards",
      card(
        "Originals and translations",
        "Two files, or two folders whose files have matching names. These teach the most.",
        h(
          "div.two",
          sides.map((side) => side.box),
        ),
      ),
      card(
        "Documents",
        "Any text on your subject, in either language: Word, PDF, slides, web pages, text, or a zip of them.",
        target("Documents", "documents"),
      ),
      card(
        "Translation memories",
        "Text that is already aligned: TMX, XLIFF, PO, or a table with two columns.",
        target("Memories", "memory"),
      ),
      card(
        "Glossaries",
        "Terms and their translations: Excel, CSV, TSV or TBX.",
        h("label.check", binding, "Binding: a client's, which outranks what is learned"),
        target("Glossaries", "glossary"),
      ),
    ),
    h(
      "div.hint",
      h(
        "p.muted",
        `A file, or a pair of folders, may be ${uploadLimits()} at most. The text is stored, and the files are not.`,
      ),
      optionFields,
    ),
    fill(outcome, whatWasRead()),
    section("Glossaries in the project", null, glossaries),
    section("Texts in the project", null, h("p", search), texts),
  );
  await load();
}

function whatWasRead() {
  if (!sending && !reports.length) return null;
  const left = [sending, ...waiting].flatMap((batch) => batch?.names ?? []).length;
  const [failed, read] = [true, false].map((bad) =>
    reports.filter((one) => Boolean(one.error) === bad),
  );
  const troubled = (one) => Number(one.problem_count > 0);
  const shown = [...failed, ...read.toSorted((a, b) => troubled(b) - troubled(a))].slice(
    0,
    SHOWN_REPORTS,
  );
  const rows = shown.map((one) => [h("span.url", one.name), verdict(one), details(one)]);
  const summary = dotted(
    `${number(read.length)} read`,
    failed.length > 0 && `${number(failed.length)} not read`,
    shown.length < reports.length && `the first ${SHOWN_REPORTS} are shown`,
  );
  const stop = () => {
    waiting = [];
    changed();
  };
  return section(
    "What was read",
    h("span", { role: "status" }, summary),
    sending &&
      h(
        "p.row",
        h("progress", reports.length ? { max: reports.length + left, value: reports.length } : {}),
        `Reading ${sending.names[0]}…`,
        waiting.length > 0 && button("Stop", stop, ".quiet"),
      ),
    rows.length > 0 &&
      h("div.reports.stacked", table("What was read", ["File", "Result", "Content"], rows)),
  );
}

function verdict(one) {
  if (one.error) return badge("not read", "bad");
  if (one.problem_count) return badge("partly read", "warning");
  return one.added || one.changed ? badge("added", "good") : badge("nothing new");
}

const byLanguage = (documents) =>
  Object.entries(documents)
    .filter(([, count]) => count)
    .map(([lang, count]) => counted(count, `${languageName(lang)} document`));

function details(one) {
  if (one.error) return h("p.url", prose(one.error));
  const { documents, characters, opening } = one.read;
  const whole = Object.values(documents).reduce((sum, count) => sum + count, 0);
  const units = one.added + one.changed - whole;
  const facts = dotted(
    ...byLanguage(documents),
    one.pairs > 0 && counted(one.pairs, "pair"),
    one.unpaired > 0 && `${number(one.unpaired)} with no counterpart by name`,
    units > 0 &&
      (one.kind === "glossary"
        ? counted(units, "entry", "entries")
        : counted(units, "aligned segment")),
    one.forbidden > 0 && counted(one.forbidden, "forbidden term"),
    characters > 0 && counted(characters, "character"),
    one.changed > 0 && `${number(one.changed)} replaced`,
    one.known > 0 && `${number(one.known)} stored already`,
  );
  return [
    h("p", facts),
    project.languages.map(
      (lang) => opening[lang] && h(`p.opening.quote.${hue(lang)}`, { lang }, opening[lang]),
    ),
    one.notes.map((text) => h("p.muted.url", prose(text))),
    folded(counted(one.problem_count, "problem"), one.problems),
  ];
}

/** The first click asks, since the project has no other copy. */
function removal(name, remove) {
  const self = button(
    "Remove",
    () => {
      if (self.classList.contains("reject")) return remove();
      Object.assign(self, { className: "reject", textContent: "Really remove" });
    },
    ".quiet",
  );
  self.title = `Take ${name} out of the project`;
  self.onblur = () => Object.assign(self, { className: "quiet", textContent: "Remove" });
  return self;
}

function originTable(origins, remove) {
  const rows = origins.map((one) => [
    h("span.url", one.name),
    dotted(
      ...byLanguage(one.documents),
      one.segments > 0 && counted(one.segments, "aligned segment"),
    ),
    h("time.muted", time(one.added)),
    one.name && removal(one.name, () => remove({ origin: one.name })),
  ]);
  return h("div.stacked", table("Texts", ["From", "Content", "Added", ""], rows, [""]));
}

function glossaryTable(dictionaries, remove) {
  const rows = dictionaries.map((one) => [
    h("span.url", one.name, " ", one.binding && badge("binding", "first")),
    dotted(
      counted(one.entries, "entry", "entries"),
      one.forbidden > 0 && counted(one.forbidden, "forbidden term"),
    ),
    removal(one.name, () => remove({ dictionary: one.name })),
  ]);
  return h("div.stacked", table("Glossaries", ["Name", "Content", ""], rows, [""]));
}
