import { get, post, project, report } from "./api.js";
import { fill, h, isShortcut, setTitle } from "./dom.js";
import { empty } from "./parts.js";
import { watchUpdates } from "./updating.js";
import { article, pairs } from "./views/articles.js";
import { check } from "./views/check.js";
import { concordance } from "./views/concordance.js";
import { consistency } from "./views/consistency.js";
import { decisions } from "./views/decisions.js";
import { exporting } from "./views/export.js";
import { files } from "./views/files.js";
import { glossary } from "./views/glossary.js";
import { health } from "./views/health.js";
import { lookup } from "./views/lookup.js";
import { review } from "./views/review.js";
import { sites } from "./views/sites.js";
import { start } from "./views/start.js";
import { reviewTable } from "./views/table.js";

// Path: the view, its title, and its place in the navigation.
const VIEWS = {
  "/": [lookup, "", "/"],
  "/concordance": [concordance, "Sentences", "/"],
  "/files": [files, "Files", "/files"],
  "/sites": [sites, "News sites", "/files"],
  "/glossary": [glossary, "Glossary", "/glossary"],
  "/review": [review, "Review", "/review"],
  "/table": [reviewTable, "Review", "/review"],
  "/decisions": [decisions, "Decisions", "/review"],
  "/consistency": [consistency, "Consistency", "/review"],
  "/check": [check, "Check", "/check"],
  "/pairs": [pairs, "Articles", "/pairs"],
  "/article": [article, "Article", "/pairs"],
  "/export": [exporting, "Export", "/export"],
  "/health": [health, "Health", "/health"],
};

const main = document.getElementById("view");
let leaving = new AbortController();

async function show() {
  leaving.abort();
  leaving = new AbortController();
  const { signal } = leaving;
  const [view, title, section] = VIEWS[location.pathname];
  for (const link of document.querySelectorAll(".masthead nav a")) {
    link.ariaCurrent = link.pathname === section ? "page" : null;
  }
  setTitle(title);
  const root = h("div.view");
  fill(main, root).ariaBusy = "true";
  try {
    Object.assign(project, await get("project", {}, signal));
    fill(document.getElementById("project"), `${project.name} · ${project.languages.join(" ⇄ ")}`);
    document.body.classList.remove("starting");
    watchUpdates();
    await view(root, Object.fromEntries(new URLSearchParams(location.search)), signal);
  } catch (error) {
    if (signal.aborted) return;
    const again = h("button", { type: "button", onclick: show }, "Try again");
    if (error.status === 401) signIn(root);
    else if (error.status === 409) await start(root, () => go("/files"));
    else if (error.name !== "AbortError")
      fill(root, empty("This cannot be shown", error.message, again));
  }
  if (!signal.aborted) main.ariaBusy = "false";
}

function signIn(root) {
  const token = h("input", {
    type: "password",
    required: true,
    placeholder: "Token",
    autocomplete: "current-password",
    "aria-label": "Token",
  });
  const onsubmit = (event) => {
    event.preventDefault();
    post("session", { token: token.value }).then(show, report);
  };
  const form = h("form.row", { onsubmit }, token, h("button.primary", "Open"));
  fill(root, empty("This project needs its token", "Ask whoever started `yakugo serve`.", form));
  token.focus();
}

function go(url) {
  history.pushState(null, "", url);
  scrollTo(0, 0);
  main.focus({ preventScroll: true });
  show();
}

document.addEventListener("click", (event) => {
  const link = event.target.closest("a[href]");
  const modified = event.ctrlKey || event.metaKey || event.shiftKey || event.altKey;
  if (!link || modified || link.target || link.download || link.origin !== location.origin) return;
  if (!(link.pathname in VIEWS)) return;
  event.preventDefault();
  if (link.hash) main.focus();
  else go(link.href);
});

document.addEventListener("keydown", (event) => {
  if (event.key !== "/" || !isShortcut(event)) return;
  event.preventDefault();
  const box = document.getElementById("query");
  if (box) box.select();
  else go("/");
});

addEventListener("unhandledrejection", (event) => {
  if (event.reason?.name === "AbortError") event.preventDefault();
  else report(event.reason);
});
addEventListener("popstate", show);
// A view that was waiting for a lexicon shows it. Any other may hold work in progress.
addEventListener("updated", () => main.querySelector(".first-steps") && show());
show();
