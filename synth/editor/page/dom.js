// Building elements. Strings always become text nodes, so nothing from a file is ever read as markup.

export const clamp = (value, low, high) => Math.min(Math.max(value, low), high);
export const range = (count) => [...Array(count).keys()];
export const present = (children) => children.flat(Infinity).filter((child) => child || child === 0);

function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) element.addEventListener(name.slice(2), value);
    else if (name.startsWith("aria-") && value != null) element.setAttribute(name, value);
    else if (value !== false && value != null) element.setAttribute(name, value === true ? "" : value);
  }
  element.append(...present(children));
  return element;
}

/** `h("div.card.wide", {title: "…"}, child, [more])` */
export function h(selector, attributes = {}, ...children) {
  const [tag, ...classes] = selector.split(".");
  const element = document.createElement(tag);
  element.classList.add(...classes.filter(Boolean));
  return fill(element, attributes, children);
}

export const svg = (tag, attributes = {}, ...children) =>
  fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

const ICONS = {
  add: "M8 3v10M3 8h10",
  close: "M4 4l8 8M12 4l-8 8",
  menu: "M3 8h.5M7.75 8h.5M12.5 8h.5",
  previous: "M10 3L5 8l5 5",
  next: "M6 3l5 5-5 5",
  undo: "M6 3L3 6l3 3M3 6h6.5a3.5 3.5 0 010 7H7",
  redo: "M10 3l3 3-3 3M13 6H6.5a3.5 3.5 0 000 7H9",
  history: "M8 2.5a5.5 5.5 0 100 11 5.5 5.5 0 000-11zM8 5v3.2l2 1.3",
  list: "M3 4h10M3 8h10M3 12h10",
  star: "M8 2l1.8 3.9 4.2.5-3.1 2.9.8 4.2L8 11.4l-3.7 2.1.8-4.2L2 6.4l4.2-.5z",
  record: "M8 4a4 4 0 100 8 4 4 0 000-8z",
  pause: "M5.5 4v8M10.5 4v8",
  stop: "M4.5 4.5h7v7h-7z",
  play: "M5 3l8 5-8 5z",
  power: "M8 2v6M4.8 4.4a5 5 0 106.4 0",
};

export const icon = (name) =>
  svg("svg", { viewBox: "0 0 16 16", class: `icon ${name}`, "aria-hidden": true }, svg("path", { d: ICONS[name] }));

export const button = (text, onclick, attributes = {}) => h("button", { type: "button", onclick, ...attributes }, text);

export const iconButton = (name, label, onclick, attributes = {}) =>
  h("button.bare", { type: "button", "aria-label": label, title: label, onclick, ...attributes }, icon(name));

/** `options` are [value, text] pairs, with values of any type. */
export function select(options, chosen, choose, attributes = {}) {
  const element = h(
    "select",
    attributes,
    options.map(([, text]) => h("option", {}, text)),
  );
  element.selectedIndex = options.findIndex(([value]) => value === chosen);
  element.addEventListener("change", () => choose(options[element.selectedIndex][0]));
  return element;
}

export const labelled = (text, input, title) => h("label.field", { title }, h("span", {}, text), input);

/** Those in the view, which waits for them before it is drawn anew. A finger on the keys holds nothing up. */
export const drags = { count: 0 };

/** `begin(event)` returns {move, end}, or nothing to let the press pass. */
export function draggable(element, begin) {
  element.addEventListener("pointerdown", (down) => {
    const drag = down.button === 0 && begin(down);
    if (!drag) return;
    const [listening, inView] = [new AbortController(), element.closest("#play") ? 0 : 1];
    const listen = (type, handle) =>
      window.addEventListener(type, (event) => event.pointerId === down.pointerId && handle(event), listening);
    const end = () => {
      listening.abort();
      drags.count -= inView;
      drag.end?.();
    };
    drags.count += inView;
    element.setPointerCapture(down.pointerId);
    if (getComputedStyle(element).touchAction === "none") {
      // Chromium would take a quick drag for an unseen fling, and spend the next tap on stopping that.
      const options = { signal: listening.signal, passive: false };
      element.addEventListener("touchmove", (event) => event.cancelable && event.preventDefault(), options);
    }
    listen("pointermove", drag.move);
    listen("pointerup", end);
    listen("pointercancel", end);
  });
}

/** Where a pointer is in an element: from 0 to 1, rightwards and upwards. */
export function shareOf(element, event) {
  const box = element.getBoundingClientRect();
  return [(event.clientX - box.left) / box.width, (box.bottom - event.clientY) / box.height];
}

export const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowDown: [0, -1], ArrowUp: [0, 1] };

/** Draws an element anew. Its parts find their focus and scroll position again by their `data-key`. */
export function redraw(element, build) {
  const keyed = () => [...element.querySelectorAll("[data-key]")];
  const focused = element.contains(document.activeElement) && document.activeElement.dataset.key;
  const scrolled = new Map(keyed().map((each) => [each.dataset.key, [each.scrollLeft, each.scrollTop]]));
  element.replaceChildren(...present([build()]));
  for (const each of keyed()) {
    if (scrolled.get(each.dataset.key)?.some(Boolean)) each.scrollTo(...scrolled.get(each.dataset.key));
    if (each.dataset.key === focused) each.focus({ preventScroll: true });
  }
}

/** A cleared context that measures in CSS pixels, with the canvas's width and height. */
export function surface(canvas) {
  const { clientWidth: width, clientHeight: height } = canvas;
  [canvas.width, canvas.height] = [width * devicePixelRatio, height * devicePixelRatio];
  const context = canvas.getContext("2d");
  context.scale(devicePixelRatio, devicePixelRatio);
  context.strokeStyle = context.fillStyle = getComputedStyle(canvas).color;
  context.lineJoin = "round";
  return [context, width, height];
}

/** Strokes a line through [x, y] points, and shades it down to `floor` if that is given. */
export function trace(context, points, floor) {
  context.beginPath();
  for (const point of points) context.lineTo(...point);
  context.stroke();
  if (floor === undefined || !points.length) return;
  context.lineTo(points.at(-1)[0], floor);
  context.lineTo(points[0][0], floor);
  context.save();
  context.globalAlpha = 0.16;
  context.fill();
  context.restore();
}
