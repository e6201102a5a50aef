// Follows the server's state, and hands each version to the controls and the view.

import { byId, request, showError } from "./common.js";
import { showControls } from "./controls.js";
import { showGraph } from "./graph.js";
import { showPages } from "./pages.js";
import { enablePins } from "./pins.js";

const RETRY_MS = 1000;

/** @param {import("./common.js").State} state */
async function show(state) {
  document.title = `${state.name} · postil`;
  byId("name").textContent = state.name;
  showError(state.error);
  showControls(state);
  if (!state.result) return;
  if (state.kind === "graph") return showGraph(state.result);
  const count = state.result.pages.length;
  byId("status").textContent = count === 1 ? "1 page" : `${count} pages`;
  if (state.kind === "drawing") enablePins();
  return showPages(state.result, state.version);
}

for (let version = 0; ; ) {
  try {
    /** @type {import("./common.js").State} */
    const state = await (await request(`state?version=${version}`)).json();
    if (state.version !== version) await show(state).catch(showError);
    version = state.version;
    document.body.dataset.version = String(version);
  } catch {
    showError("The preview has stopped. Start it again, and this page follows.");
    version = 0;
    await new Promise((resume) => setTimeout(resume, RETRY_MS));
  }
}
