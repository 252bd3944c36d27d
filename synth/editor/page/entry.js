// The field in which a control's value is typed. A line below it shows how the text is read, or why it is refused.

import { button, clamp, h } from "./dom.js";
import { notice } from "./overlays.js";
import { parse } from "./parse.js";
import { format } from "./units.js";

const MARGIN = 6;

function placeBeside(hint, input) {
  const { left, width, top, bottom } = input.getBoundingClientRect();
  const fitsBelow = bottom + hint.offsetHeight + 2 * MARGIN < visualViewport.offsetTop + visualViewport.height;
  hint.style.left = `${clamp(left + (width - hint.offsetWidth) / 2, MARGIN, innerWidth - hint.offsetWidth - MARGIN)}px`;
  hint.style.top = `${fitsBelow ? bottom + MARGIN : top - hint.offsetHeight - MARGIN}px`;
}

/** Opens the field in `parent`, with the key that was pressed `first` or else the `old` value. `home` gets the focus back. */
export function typeValue(parent, { spec, name, old, first, home, take }) {
  const shown = format(old, spec.unit);
  const plain = { autocomplete: "off", autocapitalize: "off", spellcheck: "false", enterkeyhint: "done" };
  const input = h("input", { "aria-label": `${name}: value`, value: first ?? shown, ...plain });
  const hint = h("div.entry-hint", { popover: "manual", role: "status" });
  const read = () => (input.value === shown ? { value: old } : parse(input.value, spec, old));

  function close(value, isFocusKept) {
    input.onblur = null;
    input.remove();
    hint.remove();
    if (value !== old) take(value);
    if (isFocusKept) home.focus();
  }

  function explain(isRefused) {
    const { value, problem, choices = [] } = read();
    const offer = (choice) => button(format(choice, spec.unit), () => close(choice, true));
    hint.replaceChildren(h("span", {}, problem ?? `= ${format(value, spec.unit)}`), ...choices.map(offer));
    input.setAttribute("aria-invalid", isRefused);
    hint.classList.toggle("refused", isRefused);
    hint.togglePopover(input.value !== shown);
    placeBeside(hint, input);
  }

  hint.onmousedown = (event) => event.preventDefault(); // the field keeps the focus
  input.oninput = () => explain(false);
  input.onblur = (event) => {
    if (hint.contains(event.relatedTarget)) return;
    const { value = old, problem } = read();
    if (problem) notice({ text: `${name} stays at ${shown}: “${input.value}” was not taken. ${problem}`, is_error: true });
    close(value, false);
  };
  hint.addEventListener("focusout", (event) => event.relatedTarget === input || input.onblur?.(event));
  input.onkeydown = hint.onkeydown = (event) => {
    if (event.key !== "Escape" && (event.key !== "Enter" || event.target !== input)) return;
    event.preventDefault();
    const { value, problem } = event.key === "Enter" ? read() : { value: old };
    if (problem) explain(true);
    else close(value, true);
  };
  parent.append(input, hint);
  input.focus();
  input.setSelectionRange(first ? 1 : 0, input.value.length);
  explain(false);
}
