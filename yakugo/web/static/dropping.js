// Getting files from the user: dropped or chosen, alone or in folders. A file is {file, path}.

import { report } from "./api.js";
import { h } from "./dom.js";
import { button } from "./parts.js";

// A file dropped beside a target would otherwise replace the page.
for (const name of ["dragover", "drop"]) {
  addEventListener(name, (event) => {
    if (event.dataTransfer.types.includes("Files")) event.preventDefault();
  });
}

/** A box that calls `take` with the files. With `many`, it takes several, and folders. */
export function dropTarget(label, take, { many = false } = {}, ...content) {
  const deliver = (found) => {
    const kept = found.filter((one) => !isClutter(one.path));
    if (!kept.length) throw new Error("There is no file in that, or only hidden ones.");
    if (!many && kept.length > 1) throw new Error("Drop one file here.");
    return take(kept.sort((a, b) => a.path.localeCompare(b.path, "en", { numeric: true })));
  };
  const picker = (text, folder) => {
    const input = h("input", {
      type: "file",
      hidden: true,
      multiple: many,
      webkitdirectory: folder,
      "aria-label": `${label}: ${folder ? "folder" : "file"}`,
      async onchange() {
        const found = [...input.files].map((file) => ({
          file,
          path: file.webkitRelativePath || file.name,
        }));
        input.value = ""; // so that the same file can be chosen again
        await deliver(found);
      },
    });
    return [input, button(text, () => input.click())];
  };
  const box = h(
    "div.drop",
    {
      role: "group",
      "aria-label": label,
      ondragover: () => box.classList.add("over"),
      ondragleave: () => box.classList.remove("over"),
      ondrop(event) {
        box.classList.remove("over");
        dropped(event.dataTransfer).then(deliver).catch(report);
      },
    },
    content,
    h(
      "div.row",
      picker(many ? "Choose files" : "Choose a file", false),
      many && picker("Choose a folder", true),
    ),
  );
  return box;
}

/** A box that holds its files until they are wanted, and shows what it holds. */
export function slot(label, changed, options, held = []) {
  const names = h("p.held", { role: "status" });
  const self = { files: [] };
  self.hold = (files) => {
    self.files = files;
    const folder = files[0]?.path.includes("/") && `${files[0].path.split("/")[0]}: `;
    names.textContent =
      files.length > 1 ? `${folder || ""}${files.length} files` : (files[0]?.path ?? "");
  };
  const take = (files) => {
    self.hold(files);
    return changed();
  };
  self.box = dropTarget(label, take, options, h("b", label), names);
  self.hold(held);
  return self;
}

const isClutter = (path) => path.split("/").some((name) => /^(\.|~\$|__MACOSX)/.test(name));

/** The items must be read before the first await, after which the browser withdraws them. */
async function dropped(transfer) {
  const items = [...transfer.items].filter((item) => item.kind === "file");
  const found = items.map((item) => {
    const [entry, file] = [item.webkitGetAsEntry(), item.getAsFile()];
    return entry ? filesOf(entry) : [{ file, path: file.name }];
  });
  return (await Promise.all(found)).flat();
}

async function filesOf(entry) {
  if (isClutter(entry.name)) return [];
  if (entry.isFile) {
    const file = await new Promise((resolve, reject) => entry.file(resolve, reject));
    return [{ file, path: entry.fullPath.slice(1) }];
  }
  const reader = entry.createReader();
  const found = [];
  for (;;) {
    const some = await new Promise((resolve, reject) => reader.readEntries(resolve, reject));
    if (!some.length) return found.flat();
    found.push(...(await Promise.all(some.map(filesOf))));
  }
}
