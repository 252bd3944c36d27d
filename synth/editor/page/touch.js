// Browsers send no click while a second finger is down. A player holds keys with one hand and taps with the other.

const PRESSABLE = "button, select, a[href], [role=option], .reading";
const TAP_PIXELS = 16;

const fingers = new Map(); // by pointer: {down, hasCompany}
let wasClicked = false;

function onDown(down) {
  if (down.pointerType !== "touch") return;
  if (down.isPrimary) fingers.clear();
  fingers.set(down.pointerId, { down });
  for (const finger of fingers.values()) finger.hasCompany ||= fingers.size > 1;
}

function onUp(up) {
  const { down, hasCompany } = fingers.get(up.pointerId) ?? {};
  fingers.delete(up.pointerId);
  const isTap = hasCompany && Math.hypot(up.clientX - down.clientX, up.clientY - down.clientY) < TAP_PIXELS;
  const target = isTap && up.type === "pointerup" && down.target.closest(PRESSABLE);
  wasClicked = Boolean(target);
  if (!target || target.disabled || !target.isConnected) return;
  if (target.matches("select")) target.showPicker?.();
  else target.click();
}

addEventListener("pointerdown", onDown, true);
addEventListener("pointerup", onUp, true);
addEventListener("pointercancel", onUp, true);
// A browser that does send that click must not make it two.
addEventListener("touchend", (event) => wasClicked && event.cancelable && event.preventDefault(), { passive: false });
