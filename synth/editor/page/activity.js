// Dims or hides the controls that cannot change the sound, and says why. The models decide, and the server tells.

import { h } from "./dom.js";
import { emit, on } from "./store.js";

const MOST_NAMED = 4; // with more controls, a note gives only their reason

let tables = { session: {}, parts: [] };

/** The [reason, is hidden] that is given for this very path. */
function entryAt(path) {
  const [, part, rest] = path.match(/^parts\.(\d+)\.(.+)/) ?? [];
  return tables.session[path] ?? tables.parts[part]?.[rest];
}

/** The reason of the outermost inactive group on the way, or the path's own. Undefined if it is active. */
export function reasonAt(path) {
  const steps = path.split(".");
  return steps.map((_, at) => entryAt(steps.slice(0, at + 1).join("."))).find(Boolean)?.[0];
}

export const isHidden = (path) => Boolean(entryAt(path)?.[1]);

function followingActivity(element, refresh) {
  element.classList.add("follows-activity");
  element.refreshActivity = refresh;
  refresh();
  return element;
}

/** A dimmed control still works, so that it can be set up before it comes into play. */
export function dimmable(element, path) {
  return followingActivity(element, () => {
    const reason = reasonAt(path);
    element.classList.toggle("inactive", Boolean(reason));
    element.classList.toggle("unused", isHidden(path));
    const input = element.querySelector("[role=slider], select, input") ?? element;
    if (reason) input.setAttribute("aria-description", reason);
    else input.removeAttribute("aria-description");
  });
}

/** For a group's card, whose controls dim by themselves. */
export const hideable = (element, path) =>
  followingActivity(element, () => element.classList.toggle("unused", isHidden(path)));

/** A line for each reason. `entries` gives the present [label, reason] pairs, and a label may be empty. */
function note(entries) {
  const element = h("p.why");
  return followingActivity(element, () => {
    const labels = new Map();
    for (const [label, reason] of entries()) if (reason) labels.set(reason, [...(labels.get(reason) ?? []), label]);
    const line = ([reason, names]) =>
      h("span", {}, names[0] && names.length <= MOST_NAMED && h("b", {}, `${names.join(", ")}: `), reason);
    element.replaceChildren(...[...labels].map(line));
  });
}

/** Why those of a group's `fields` are dimmed that have a reason of their own. */
export const fieldNote = (fields, path) =>
  note(() => {
    const dimmed = reasonAt(path) ? [] : fields.filter(({ name }) => !isHidden(`${path}.${name}`));
    return dimmed.map(({ name, label }) => [label, entryAt(`${path}.${name}`)?.[0]]);
  });

/** Why a whole group is dimmed. One that lies in another's card leaves it to that to give the outer one's reason. */
export const groupNote = (path, isOutermost) => note(() => [["", isOutermost ? reasonAt(path) : entryAt(path)?.[0]]]);

on("inactive", (message) => {
  tables = message;
  for (const element of document.querySelectorAll(".follows-activity")) element.refreshActivity();
  emit("values");
});
