// Changing a number from its control: by drag, wheel, arrow keys and typing.

import { isKnown, settingAt, valueInEffect } from "./automatic.js";
import { clamp, draggable } from "./dom.js";
import { typeValue } from "./entry.js";
import { newGesture, set } from "./store.js";
import { travel } from "./units.js";

const FINE = 0.1;
const STEPS = { ArrowUp: 1, ArrowRight: 1, ArrowDown: -1, ArrowLeft: -1, PageUp: 10, PageDown: -10 };
const OCTAVE_STEPS = { PageUp: 12, PageDown: -12 };
const SCROLL_PAUSE_MS = 350;

let scrolledAt = -Infinity; // by the wheel: a redraw also scrolls, to put a column back
addEventListener("wheel", (event) => event.defaultPrevented || (scrolledAt = event.timeStamp));

/** A control must not turn if it passes under the pointer while its column scrolls, or a source seeks its target. */
export function onWheel(element, turn) {
  const listener = (event) => {
    if (event.timeStamp - scrolledAt < SCROLL_PAUSE_MS || element.closest(".assigning")) return;
    event.preventDefault();
    turn(-Math.sign(event.deltaY || event.deltaX), event.shiftKey);
  };
  element.addEventListener("wheel", listener, { passive: false });
}

/**
 * Lets `grip` change the number at `path`. Returns a function that opens a field for typing, inside the grip's `.knob`.
 * `pixels()` is the length of a drag over the whole travel, and `reset` is what Delete and a double click do.
 */
export function turnable(grip, spec, path, { name, pixels, isUpright = false, openMenu, reset }) {
  const current = () => settingAt(spec, path);
  const move = (value, gesture) => value !== current() && set(path, value, gesture);
  const isInNotes = spec.unit === "key" || spec.unit === "st";
  reset ??= () => move(spec.default);

  const type = (first) =>
    typeValue(grip.closest(".knob"), { spec, name, old: current(), first, home: grip, take: move });
  const isWhole = (isFine) => spec.whole || (isInNotes && !isFine);

  function step(count, isFine) {
    if (!isKnown(spec, path)) return;
    const value = valueInEffect(spec, path);
    if (isWhole(isFine)) return move(clamp(Math[count > 0 ? "floor" : "ceil"](value) + count, spec.low, spec.high));
    const { share, value: at } = travel(spec, value);
    let distance = (count / 100) * (isFine ? FINE : 1);
    while (at(share(value) + distance) === value && Math.abs(distance) < 1) distance *= 2;
    return move(at(share(value) + distance));
  }

  draggable(grip, (down) => {
    if (!isKnown(spec, path)) return;
    const [start, gesture, length] = [valueInEffect(spec, path), newGesture(), pixels()];
    const { share, value } = travel(spec, start);
    let [last, position] = [down, share(start)];
    return {
      move(event) {
        const distance = last.clientY - event.clientY + (isUpright ? 0 : event.clientX - last.clientX);
        [last, position] = [event, clamp(position + (distance / length) * (event.shiftKey ? FINE : 1), 0, 1)];
        if (distance) move(isWhole(event.shiftKey) ? Math.round(value(position)) : value(position), gesture);
      },
    };
  });
  onWheel(grip, (direction, isFine) => step(direction * (isWhole(isFine) ? 1 : 2), isFine));
  grip.addEventListener("dblclick", reset);
  grip.addEventListener("keydown", (event) => {
    const { key } = event;
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (key in STEPS) step((isInNotes && OCTAVE_STEPS[key]) || STEPS[key], event.shiftKey);
    else if (key === "Home" || key === "End") move(key === "Home" ? spec.travel.low : spec.travel.high);
    else if (key === "Delete" || key === "Backspace") event.repeat || reset();
    else if (key === "Enter") type();
    else if (/^[\d.-]$/.test(key)) type(key);
    else if (key === " ") openMenu();
    else return;
    event.preventDefault();
  });
  return type;
}
