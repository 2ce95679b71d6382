// Checking a translation against the agreed terms.

import { languageName, latestOnly, save, upload } from "../api.js";
import { fill, h, toast } from "../dom.js";
import { slot } from "../dropping.js";
import { quote } from "../evidence.js";
import {
  badge,
  button,
  counted,
  dotted,
  downloaded,
  empty,
  field,
  number,
  prose,
  readingOptions,
  select,
  termLink,
} from "../parts.js";

const PAGE = 100;
// Kind: its name, and its tone.
const KINDS = {
  forbidden: ["forbidden term", "bad"],
  missing: ["not as agreed", "warning"],
  inconsistent: ["rendered in two ways", "first"],
};

let current = null; // {fields, report}; it stays while another view is open

export async function check(root, given, signal) {
  const next = latestOnly(signal);
  const [optionFields, options] = readingOptions();
  const count = h("span.muted", { role: "status" });
  const results = h("div");
  const kind = select("kind", []);
  const side = (label, name) => slot(label, onChosen, {}, [current?.fields[name] ?? []].flat());
  const source = side("The source, or a bilingual file", "source");
  const target = side("Its translation", "target");
  const run = button("Check", start, ".primary");
  const tools = h("div.row.filters", field("Show", kind), button("Download as Excel", download));

  function onChosen() {
    run.disabled = !source.files.length;
    current = null;
    next();
    draw();
    if (source.files.length && target.files.length) return start();
  }

  function clear() {
    source.hold([]);
    target.hold([]);
    onChosen();
  }

  async function start() {
    const asking = next();
    const fields = { source: source.files[0], target: target.files[0], ...options() };
    fill(results, h("p.working", { role: "status" }, "Checking…"));
    try {
      current = { fields, report: await (await upload("check", fields, asking)).json() };
      draw();
    } catch (error) {
      if (!asking.aborted)
        fill(results, h("p.notice.hint", { role: "alert" }, prose(error.message)));
    }
  }

  async function download() {
    const response = await upload("check", { ...current.fields, format: "xlsx" });
    toast(downloaded(await save(response), "finding"));
  }

  function draw() {
    root.classList.toggle("has-file", Boolean(current));
    tools.hidden = !current?.report.findings.length;
    if (!current) return [count, results].forEach((box) => fill(box));
    const { findings, segments, checked, source_lang: from, target_lang: to } = current.report;
    fill(
      count,
      dotted(
        `${languageName(from)} → ${languageName(to)}`,
        counted(segments, "segment"),
        counted(checked, "use of an agreed term", "uses of agreed terms"),
        counted(findings.length, "finding"),
      ),
    );
    const choices = Object.entries(Object.groupBy(findings, (one) => one.kind)).map(
      ([name, some]) => h("option", { value: name }, `${KINDS[name][0]} (${number(some.length)})`),
    );
    fill(kind, h("option", { value: "" }, "every finding"), choices);
    drawFindings(PAGE);
  }

  function drawFindings(most) {
    const { report } = current;
    const found = report.findings.filter((one) => [one.kind, ""].includes(kind.value));
    fill(
      results,
      report.warnings.map((text) => h("p.notice.hint", prose(text))),
      found.length
        ? h(
            "ol.findings",
            found.slice(0, most).map((one) => finding(one, report)),
          )
        : nothingFound(report),
      found.length > most &&
        h(
          "p.pager",
          button(`Show more of the other ${number(found.length - most)}`, () =>
            drawFindings(most + PAGE),
          ),
        ),
    );
  }

  kind.addEventListener("change", () => drawFindings(PAGE));
  run.disabled = !source.files.length;
  fill(
    root,
    h("div.toolbar", h("h1", "Check"), count, tools),
    h("div.two", source.box, target.box),
    h(
      "div.row.hint.checking",
      run,
      button("Clear", clear, ".quiet"),
      h("span.muted", "Binding and accepted terms are checked. The files are not stored."),
    ),
    h("div.hint", optionFields),
    results,
  );
  draw();
}

function nothingFound({ checked }) {
  if (checked)
    return empty(
      "No findings",
      "Every agreed term is rendered as agreed, and no forbidden term is used.",
    );
  return empty(
    "There was nothing to check against",
    "The source holds no binding or accepted term. Add a binding glossary, or accept the document's terms first.",
    h(
      "p.row",
      h("a.button", { href: "/files" }, "Add a glossary"),
      h("a.button", { href: "/glossary" }, "Get its terms"),
    ),
  );
}

function finding({ kind, term, expected, found, place, source, target }, report) {
  const [from, to] = [report.source_lang, report.target_lang];
  const rendering = (text) => h("b", { lang: to }, text);
  const wanted = expected.flatMap((text, n) => [n ? " or " : "", rendering(text)]);
  return h(
    "li.panel",
    h(
      "p.row",
      badge(...KINDS[kind]),
      term && h("b", termLink(term, from)),
      h(
        "span",
        dotted(
          wanted.length > 0 && [kind === "inconsistent" ? "elsewhere " : "should be ", wanted],
          found && ["here ", rendering(found)],
        ),
      ),
      h("span.muted.place", place),
    ),
    h(
      "div.sides",
      source ? quote(source, from) : h("div"),
      target ? quote(target, to) : h("p.muted", "No sentence translates this one."),
    ),
  );
}
