// The panel: settings, the command and the warnings.

import { byId, field, request, showError } from "./common.js";

/** @type {Record<string, unknown>} */
let controls = {};

/**
 * @param {string} id
 * @param {string[]} names
 * @param {string} chosen
 */
function offer(id, names, chosen) {
  const all = names.includes(chosen) ? names : [chosen, ...names];
  if (byId(id).dataset.names !== all.join()) {
    byId(id).replaceChildren(...all.map((name) => new Option(name || "as started", name)));
    byId(id).dataset.names = all.join();
  }
  field(id).value = chosen;
}

/**
 * @param {string[]} names
 * @param {string[]} hidden
 */
function showAuthors(names, hidden) {
  const list = byId("authors");
  if (list.dataset.names !== JSON.stringify(names)) {
    list.dataset.names = JSON.stringify(names);
    for (const old of list.querySelectorAll("label")) old.remove();
    for (const name of names) {
      const label = Object.assign(document.createElement("label"), { className: "switch" });
      label.append(Object.assign(document.createElement("input"), { type: "checkbox", value: name }), name);
      list.append(label);
    }
  }
  for (const box of list.querySelectorAll("input")) box.checked = !hidden.includes(box.value);
}

/** @param {import("./common.js").State} state */
export function showControls(state) {
  controls = state.controls;
  for (const part of document.querySelectorAll("[data-for]")) {
    part.toggleAttribute("hidden", !part.getAttribute("data-for")?.includes(state.kind));
  }
  byId("command").textContent = state.command;
  const stem = state.name.replace(/^.*[\\/]/, "").replace(/\.pdf$/i, "-notes.pdf").replace(/\.[^.]*$/, "");
  byId("pdf").setAttribute("download", `${stem}.pdf`);
  offer("template", ["", ...state.templates], String(controls.template ?? ""));
  if (!state.result) return;
  const { labeler, font, size, changes, hidden, warnings } = state.result;
  offer("labeler", state.labelers, labeler);
  offer("font", state.fonts, font);
  field("size").value = String(size);
  field("changes").value = changes;
  field("count").value = String(controls.count ?? "");
  showAuthors(state.authors, hidden);
  const item = (/** @type {{text: string, notice: boolean}} */ { text, notice }) =>
    Object.assign(document.createElement("li"), { textContent: text, className: notice ? "notice" : "" });
  byId("warnings").replaceChildren(...(state.kind === "graph" ? warnings.filter((own) => !own.notice) : warnings).map(item));
}

byId("controls").addEventListener("submit", (event) => event.preventDefault());
byId("controls").addEventListener("change", (event) => {
  const input = /** @type {HTMLInputElement} */ (event.target);
  if (input.closest("#authors")) {
    controls.hidden = [...byId("authors").querySelectorAll("input")].filter((box) => !box.checked).map((box) => box.value);
  } else if (input.type === "checkbox" || !input.reportValidity()) {
    return;
  } else {
    controls[input.id] = input.value === "" ? null : input.type === "number" ? Number(input.value) : input.value;
  }
  request("controls", controls).catch(showError);
});

// On a narrow screen the pages come first.
const narrow = matchMedia("(max-width: 760px)");
const fold = () => byId("panel").toggleAttribute("open", !narrow.matches);
narrow.addEventListener("change", fold);
fold();
