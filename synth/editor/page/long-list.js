// A list box of any length. Only the rows near those in view exist, and padding stands in for the others.

import { clamp, h } from "./dom.js";

const ROWS = 200; // more than fill the tallest screen, wherever the view lies among them
const STEP = 40;

/** `row(item)` builds a row, which library.css gives the height `--row`. Rows have the id `${prefix}-${index}`. */
export function longList(prefix, attributes, row) {
  const element = h("div.long-list", { role: "listbox", tabindex: 0, ...attributes });
  const built = new Map(); // by index
  let [items, selected] = [[], -1];
  const rowHeight = () => Number.parseFloat(getComputedStyle(element).getPropertyValue("--row"));

  function rowAt(index) {
    const each = row(items[index]);
    Object.assign(each, { id: `${prefix}-${index}`, role: "option" });
    Object.assign(each, { ariaPosInSet: index + 1, ariaSetSize: items.length });
    built.set(index, each);
    return each;
  }

  /** Rows that stay are left in place, so that a click on one is not lost. */
  function draw(top = element.scrollTop) {
    const first = clamp(STEP * (Math.floor(top / rowHeight() / STEP) - 1), 0, Math.max(items.length - ROWS, 0));
    const end = Math.min(first + ROWS, items.length);
    for (const [index, each] of built) {
      if (index < first || index >= end) each.remove();
      if (index < first || index >= end) built.delete(index);
    }
    for (let index = end - 1; index >= first; index--) {
      if (!built.has(index)) element.insertBefore(rowAt(index), built.get(index + 1) ?? null);
      built.get(index).ariaSelected = index === selected;
    }
    element.style.setProperty("--above", first);
    element.style.setProperty("--below", items.length - end);
    if (built.has(selected)) element.setAttribute("aria-activedescendant", `${prefix}-${selected}`);
    else element.removeAttribute("aria-activedescendant");
  }

  function scrollTo(top) {
    draw(top);
    element.scrollTop = top;
  }

  element.addEventListener("scroll", () => draw());
  new ResizeObserver(() => draw()).observe(element); // hiding it resets its scroll position
  return {
    element,
    show(newItems, isFromTop) {
      const top = isFromTop ? 0 : element.scrollTop;
      items = newItems;
      built.clear();
      element.replaceChildren();
      scrollTo(top);
    },
    /** `place` is where in the view to bring the row: "nearest" or "center". */
    select(index, place) {
      selected = index;
      if (!place || index < 0) return draw();
      const [height, room] = [rowHeight(), element.clientHeight];
      const nearest = clamp(element.scrollTop, (index + 1) * height - room + 1, index * height);
      scrollTo(Math.max(place === "center" ? (index + 0.5) * height - room / 2 : nearest, 0));
    },
  };
}
