// The pages: loaded as they come into view, and lit where the reader points.

import { byId, field, request, set, showError, svg } from "./common.js";

/**
 * @typedef {[number, number, number, number]} Box
 * @typedef {{areas: {text?: Box, left?: Box | null, right?: Box | null}, words: {box: Box}[]}} Layout
 */

/** Screen pixels to a point, where the window is wide enough. */
const ZOOM = 1.6;

const stage = byId("stage");
/** @type {Set<HTMLElement>} */
const near = new Set();
/** @type {number[]} */
let pinned = [];
let version = 0;

const observer = new IntersectionObserver(
  (entries) => {
    for (const { target, isIntersecting } of entries) {
      const page = /** @type {HTMLElement} */ (target);
      if (isIntersecting) {
        near.add(page);
        load(page).catch(showError);
      } else if (near.delete(page) && !page.contains(document.activeElement)) {
        page.replaceChildren();
        delete page.dataset.shown;
      }
    }
  },
  { root: stage, rootMargin: "60% 0px" },
);

/**
 * The frames stay, and each keeps its old picture until the new one is there, so the scroll position holds.
 * @param {import("./common.js").Result} result
 * @param {number} next
 */
export async function showPages(result, next) {
  [version, pinned] = [next, result.pinned];
  for (const page of /** @type {HTMLElement[]} */ ([...stage.children].slice(result.pages.length))) {
    observer.unobserve(page);
    near.delete(page);
    page.remove();
  }
  result.pages.forEach(([width, height], index) => {
    let page = /** @type {HTMLElement | undefined} */ (stage.children[index]);
    if (!page) {
      page = stage.appendChild(set(document.createElement("div"), { class: "page", "data-page": index + 1 }));
      observer.observe(page);
    }
    Object.assign(page.style, { maxWidth: `${width * ZOOM}px`, aspectRatio: `${width} / ${height}` });
  });
  await Promise.all([...near].map(load));
}

/** @param {HTMLElement} page */
async function load(page) {
  const wanted = () => `${version} ${field("overlay").checked}`;
  const asked = wanted();
  if (page.dataset.shown === asked) return;
  const text = await (await request(`pages/${page.dataset.page}`)).text();
  const root = new DOMParser().parseFromString(text, "image/svg+xml").documentElement;
  if (field("overlay").checked) root.append(overlay(await (await request(`layouts/${page.dataset.page}`)).json()));
  if (asked !== wanted() || page.dataset.shown === asked) return;
  for (const label of root.querySelectorAll(".label")) {
    label.setAttribute("tabindex", "0");
    label.classList.toggle("pinned", pinned.includes(Number(label.getAttribute("data-note"))));
  }
  for (const link of root.querySelectorAll("a")) set(link, { target: "_blank", rel: "noreferrer" });
  const focused = page.querySelector(".label:focus")?.getAttribute("data-note");
  page.replaceChildren(root);
  page.dataset.shown = asked;
  /** @type {SVGElement | null} */ (page.querySelector(`.label[data-note="${focused}"]`))?.focus({ preventScroll: true });
}

/**
 * The word boxes, the channels between their rows, and the strips.
 * @param {Layout} layout
 * @returns {SVGElement}
 */
function overlay({ areas: { text, left, right }, words }) {
  const group = svg("g", { class: "overlay" });
  const draw = (/** @type {string} */ kind, /** @type {Box} */ [x0, y0, x1, y1]) =>
    group.append(svg("rect", { class: kind, x: x0, y: y0, width: x1 - x0, height: y1 - y0 }));
  if (!text) return group;
  let bottom = Infinity;
  for (const { box } of words.toSorted((a, b) => a.box[1] - b.box[1])) {
    if (box[1] > bottom) draw("channel", [text[0], bottom, text[2], box[1]]);
    bottom = bottom === Infinity ? box[3] : Math.max(bottom, box[3]);
    draw("word", box);
  }
  if (left) draw("channel", [left[2], left[1], text[0], left[3]]);
  if (right) draw("channel", [text[2], right[1], right[0], right[3]]);
  return group;
}

/** @param {Element | null | undefined} part A label, a leader or marked words. */
function light(part) {
  const note = part?.getAttribute("data-note");
  for (const old of stage.querySelectorAll(`.lit:not([data-note="${note}"])`)) old.classList.remove("lit");
  if (note && note !== "0") for (const own of stage.querySelectorAll(`[data-note="${note}"]`)) own.classList.add("lit");
}

/**
 * Highlights lie under the words and leaders are thin, so both are found by where they are.
 * @param {PointerEvent} event
 * @returns {Element | null | undefined}
 */
function pointedAt({ target, clientX, clientY }) {
  const page = /** @type {Element} */ (target).closest(".page");
  const inside = (/** @type {Element} */ mark) => {
    const { left, right, top, bottom } = mark.getBoundingClientRect();
    return left - 2 <= clientX && clientX <= right + 2 && top <= clientY && clientY <= bottom;
  };
  const touched = (/** @type {Element} */ line) => {
    const path = /** @type {SVGPathElement} */ (line);
    const at = new DOMPoint(clientX, clientY).matrixTransform(path.getScreenCTM()?.inverse());
    return [-0.8, -0.4, 0, 0.4, 0.8].some((by) => path.isPointInStroke(new DOMPoint(at.x + by, at.y + by)));
  };
  return (
    /** @type {Element} */ (target).closest(".label") ??
    [...(page?.querySelectorAll('.mark:not([data-note="0"])') ?? [])].findLast(inside) ??
    [...(page?.querySelectorAll(".leader > path:first-child") ?? [])].find(touched)?.parentElement
  );
}

stage.addEventListener("pointermove", (event) => light(pointedAt(event)));
stage.addEventListener("pointerleave", () => light(null));
stage.addEventListener("focusin", (event) => light(/** @type {Element} */ (event.target).closest(".label")));
stage.addEventListener("focusout", () => light(null));
field("overlay").addEventListener("change", () => Promise.all([...near].map(load)).catch(showError));
