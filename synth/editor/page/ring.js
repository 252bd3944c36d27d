// Around a modulated knob: an arc and a handle for each route's depth, and a dot that moves with the sound.

import { valueInEffect } from "./automatic.js";
import { arc, HEIGHT, polar, TRACK_RADIUS, WIDTH } from "./dial.js";
import { h, svg } from "./dom.js";
import { menu } from "./overlays.js";
import { depthsOf, depthText, reach, removeRoutes, sourceColour, sourceRange, sourceTitle, split } from "./routes.js";
import { change, emit, get, on } from "./store.js";
import { turnable } from "./turning.js";
import { travel } from "./units.js";

const [INNER_RADIUS, ARCS_WIDTH, ARC_SPACING] = [20.5, 5, 2.5];
const DRAG_PIXELS = 360; // a depth covers the knob's travel twice, once each way
const TAP_PIXELS = 8;
const TIP_RISE = 16; // over the knob's name

let heard = {}; // by path: the values that the audio thread gave last
let added = null; // the route whose handle takes the focus when it is next drawn

function showHeard(values) {
  heard = values;
  for (const element of document.querySelectorAll(".ring")) element.showHeard();
}

on("modulated", ({ values }) => showHeard(values));
on("closed", () => showHeard({}));
on("route added", (route) => {
  added = route;
  emit("shape");
});

function depthHandle(grip, path, routePath, { name, key }) {
  const [[root], { source }, [depth]] = [split(path), get(routePath), depthsOf(routePath)];
  const title = sourceTitle(root, source);
  const label = `${name}: depth of ${title}`;
  const about = { "aria-label": label, "aria-valuemin": depth.low, "aria-valuemax": depth.high };
  const tip = h("span.tip");
  const handle = h("div.depth", { role: "slider", tabindex: 0, "data-key": `${key} by ${source}`, ...about }, tip);
  const remove = () => {
    grip.focus();
    removeRoutes([routePath]);
  };
  const invert = () => {
    const { amount, octaves } = get(routePath);
    change({ [`${routePath}.amount`]: -amount, [`${routePath}.octaves`]: -octaves });
  };
  const items = [
    ["Type a depth", () => type()],
    ["Invert", invert],
    ["Remove this route", remove],
  ];
  const openMenu = () => menu(handle, `${title} → ${name}`, items, depthText(routePath));
  const options = { name: label, pixels: () => DRAG_PIXELS, openMenu, reset: remove };
  const type = turnable(handle, depth, `${routePath}.${depth.name}`, options);

  // The tip is fixed, since its column would clip it. It leans away from the window's nearer edge.
  const placeTip = () => {
    const { x, y, width } = grip.getBoundingClientRect();
    Object.assign(tip.style, { left: `${x + width / 2}px`, top: `${y - TIP_RISE}px` });
    tip.style.setProperty("--across", (x + width / 2) / innerWidth);
  };
  for (const type of ["pointerenter", "focus", "keydown"]) handle.addEventListener(type, placeTip);

  let down; // a finger has no right button, so its tap opens the menu
  handle.addEventListener("pointerdown", (event) => (down = event));
  handle.addEventListener("click", ({ clientX, clientY }) => {
    if (down?.pointerType === "touch" && Math.hypot(clientX - down.clientX, clientY - down.clientY) < TAP_PIXELS)
      openMenu();
  });
  handle.addEventListener("contextmenu", (event) => {
    event.preventDefault();
    event.stopPropagation();
    openMenu();
  });
  if (added?.path === path && added.source === source) {
    added = null;
    queueMicrotask(() => handle.focus());
  }

  const show = ([x, y]) => {
    Object.assign(handle.style, { left: `${(100 * x) / WIDTH}%`, top: `${(100 * y) / HEIGHT}%` });
    tip.textContent = `${title} ${depthText(routePath)}`;
    handle.setAttribute("aria-valuenow", get(`${routePath}.${depth.name}`));
    handle.setAttribute("aria-valuetext", depthText(routePath));
  };
  return { handle, show, menuItem: [`Depth of ${title}…`, openMenu] };
}

/** Wraps a knob's `grip`. Returns {element, refresh, menuItems}. */
export function ring(grip, spec, path, routePaths, names) {
  const [root] = split(path);
  const spacing = Math.min(ARC_SPACING, ARCS_WIDTH / (routePaths.length - 1));
  const routes = routePaths.map((routePath, index) => {
    const [line, depth] = [svg("path", { class: "reach" }), depthHandle(grip, path, routePath, names)];
    for (const each of [line, depth.handle]) each.style.color = sourceColour(root, get(routePath).source);
    return { routePath, line, radius: INNER_RADIUS + index * spacing, ...depth };
  });
  const dot = svg("path", { class: "heard" });
  grip.firstChild.append(...routes.map(({ line }) => line), dot);
  const element = h(
    "div.ring",
    {},
    grip,
    routes.map(({ handle }) => handle),
  );
  const share = (value) => travel(spec, valueInEffect(spec, path)).share(value);
  element.showHeard = () => dot.setAttribute("d", path in heard ? `M${polar(share(heard[path]), TRACK_RADIUS)}h0` : "");

  function refresh() {
    for (const { routePath, line, radius, show } of routes) {
      const route = get(routePath);
      if (`${root}.${route?.target}` !== path) continue; // it has gone, and the view is about to be drawn anew
      const [near, far] = sourceRange(root, route.source).map((at) =>
        share(reach(valueInEffect(spec, path), route, at)),
      );
      line.setAttribute("d", arc(near, far, radius));
      show(polar(far, radius));
    }
    element.showHeard();
  }
  return { element, refresh, menuItems: routes.map(({ menuItem }) => menuItem) };
}
