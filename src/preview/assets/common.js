// Talking to the server, and making elements.

/**
 * @typedef {object} Result The last good rendering, and the settings that it had.
 * @property {[number, number][]} pages
 * @property {{text: string, notice: boolean}[]} warnings
 * @property {string} labeler
 * @property {string} font
 * @property {number} size
 * @property {string} changes
 * @property {string[]} hidden
 * @property {number[]} pinned
 */

/**
 * @typedef {object} State
 * @property {number} version
 * @property {string} name
 * @property {"document" | "graph" | "drawing"} kind
 * @property {string | null} error
 * @property {Record<string, unknown>} controls
 * @property {string} command
 * @property {string[]} authors
 * @property {string[]} labelers
 * @property {string[]} templates
 * @property {string[]} fonts
 * @property {Result} [result]
 */

/**
 * Gets, or with a body posts. A refusal is thrown with the server's words.
 * @param {string} path
 * @param {unknown} [body]
 * @returns {Promise<Response>}
 */
export async function request(path, body) {
  const post = { method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify(body) };
  const response = await fetch(path, body === undefined ? {} : post);
  if (!response.ok) throw new Error(await response.text());
  return response;
}

/**
 * @param {string} id
 * @returns {HTMLElement}
 */
export function byId(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/**
 * @param {string} id
 * @returns {HTMLInputElement}
 */
export function field(id) {
  return /** @type {HTMLInputElement} */ (byId(id));
}

/**
 * @param {string} name
 * @param {Record<string, string | number>} [attributes]
 * @returns {SVGElement}
 */
export function svg(name, attributes = {}) {
  return set(document.createElementNS("http://www.w3.org/2000/svg", name), attributes);
}

/**
 * @template {Element} T
 * @param {T} element
 * @param {Record<string, string | number>} attributes
 * @returns {T}
 */
export function set(element, attributes) {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  return element;
}

/**
 * Where a pointer is, in an SVG's own units.
 * @param {SVGSVGElement} root
 * @param {{clientX: number, clientY: number}} pointer
 * @returns {DOMPoint}
 */
export function locate(root, pointer) {
  return new DOMPoint(pointer.clientX, pointer.clientY).matrixTransform(root.getScreenCTM()?.inverse());
}

/** @type {Record<string, [number, number] | undefined>} */
export const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

/** @param {unknown} error Shown over the pages; `null` takes it away. */
export function showError(error) {
  byId("error").hidden = error === null;
  byId("error").textContent = error instanceof Error ? error.message : String(error ?? "");
}
