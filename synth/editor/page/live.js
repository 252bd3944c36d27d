// Elements that follow the session's numbers without being built anew.

import { on } from "./store.js";

/** Calls `refresh` now, and whenever a value or the status changes while `element` is in the page. */
export function following(element, refresh) {
  element.classList.add("follows");
  element.refresh = refresh;
  refresh();
  return element;
}

let isDue = false;

function refreshSoon() {
  if (isDue) return;
  isDue = true;
  requestAnimationFrame(() => {
    isDue = false;
    for (const element of document.querySelectorAll(".follows")) element.refresh();
  });
}

for (const type of ["values", "status", "shape", "performance"]) on(type, refreshSoon);
