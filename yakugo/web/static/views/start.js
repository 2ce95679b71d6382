// An empty folder: creating the project.

import { get, post } from "../api.js";
import { fill, h, setTitle } from "../dom.js";
import { field, prose, select } from "../parts.js";

export async function start(root, created) {
  const setup = await get("setup");
  const names = Object.entries(setup.language_names).sort((a, b) => a[1].localeCompare(b[1]));
  const [first, second] = [select("first", names, "en"), select("second", names, "ja")];
  const builtIn = h("input", { type: "checkbox", checked: true });
  const offer = h("label.check", builtIn, "Start from the built-in dictionaries");
  const create = h("button.primary", "Create the project");
  const problem = h("p.notice", { role: "alert", hidden: true });

  async function onsubmit(event) {
    event.preventDefault();
    create.disabled = true;
    try {
      const languages = { first: first.value, second: second.value };
      await post("project", { ...languages, default_dictionary: builtIn.checked });
      created();
    } catch (error) {
      fill(problem, prose(error.message)).hidden = false;
      create.disabled = false;
    }
  }

  const covered = ["en", ...setup.with_dictionary];
  const onchange = () => (offer.hidden = ![first, second].every((one) => covered.includes(one.value)));
  document.body.classList.add("starting");
  setTitle("A new project");
  fill(
    root,
    h(
      "form.panel.options.start",
      { onsubmit, onchange },
      h("h1", "A new project"),
      h(
        "p.muted",
        "A project holds your texts and glossaries in two languages, and all that yakugo learns from them. It works in both directions. The languages cannot be changed later.",
      ),
      h("div.two", field("First language", first), field("Second language", second)),
      offer,
      problem,
      create,
      h("p.muted.url", "It will be kept in ", h("code", setup.folder)),
    ),
  );
}
