// Giving a source to a knob: by dragging it there, or by choosing first the source and then the knob.
// A choice is {source} or {new_source}, as `addRoute` takes it.

import { ARROWS, draggable, h } from "./dom.js";
import { addRoute } from "./routes.js";
import { emit, on } from "./store.js";

const DRAG_FROM_PIXELS = 5;
const TARGETS = ".knob.target:not(.inactive)";

const paths = new WeakMap(); // of the knobs that can be modulated
let armed = null; // the choice that waits for a knob

export function acceptSources(knob, path) {
  knob.classList.add("target");
  paths.set(knob, path);
}

export const armedChoice = () => armed;

const lightTargets = (isLit) => document.body.classList.toggle("assigning", isLit);
const targetGrips = () => [...document.querySelectorAll(`${TARGETS} .grip`)];

/** With null, no choice waits. */
export function arm(choice) {
  armed = choice;
  lightTargets(Boolean(choice));
  emit("values");
}

/** As `arm`, and takes the focus to the first knob that is lit. */
export function armForKeys(choice) {
  arm(choice);
  targetGrips()[0]?.focus();
}

/** Lets `handle` be dragged onto a knob. A press that goes nowhere calls `click`. */
export function dragSource(handle, choice, title, click) {
  let isDragged = false;
  draggable(handle, (down) => {
    const [ghost, listening] = [h("div.ghost", {}, title), new AbortController()];
    let [aimed, isCancelled] = [null, false];
    const aim = (knob) => {
      aimed?.classList.remove("aimed");
      aimed = knob;
      aimed?.classList.add("aimed");
    };
    const cancel = () => {
      isCancelled = true;
      aim(null);
      ghost.remove();
      lightTargets(Boolean(armed));
    };
    isDragged = false;
    handle.addEventListener("pointercancel", cancel, listening);
    addEventListener("keydown", ({ key }) => key === "Escape" && cancel(), listening);
    return {
      move({ clientX, clientY }) {
        isDragged ||= Math.hypot(clientX - down.clientX, clientY - down.clientY) > DRAG_FROM_PIXELS;
        if (!isDragged || isCancelled) return;
        if (!ghost.isConnected) document.body.append(ghost);
        Object.assign(ghost.style, { left: `${clientX}px`, top: `${clientY}px` });
        lightTargets(true);
        aim(document.elementFromPoint(clientX, clientY)?.closest(TARGETS));
      },
      end() {
        const knob = aimed;
        listening.abort();
        cancel();
        if (knob) addRoute(paths.get(knob), choice);
        if (isDragged) arm(null);
      },
    };
  });
  handle.addEventListener("click", (event) => (isDragged && event.detail > 0) || click(event));
}

/** While a choice waits, events on the lit knobs are this module's, and do not reach them. */
function intercept(type, handle) {
  const listener = (event) => {
    const knob = armed && event.target.closest?.(TARGETS);
    if (knob && handle(knob, event) !== false) event.stopPropagation();
  };
  addEventListener(type, listener, { capture: true });
}

function connect(knob) {
  addRoute(paths.get(knob), armed);
  arm(null);
}

intercept("pointerdown", () => {});
intercept("click", connect);
intercept("keydown", (knob, event) => {
  const [right, up] = ARROWS[event.key] ?? [];
  if (event.key === "Enter" || event.key === " ") connect(knob);
  else if (event.key in ARROWS) {
    const grips = targetGrips();
    grips.at((grips.indexOf(knob.querySelector(".grip")) + right - up) % grips.length).focus();
  } else return false;
  event.preventDefault();
});
addEventListener("keydown", ({ key }) => key === "Escape" && armed && arm(null));
for (const type of ["view", "part", "rearranged", "closed"]) on(type, () => armed && arm(null));
