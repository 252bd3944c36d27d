// Pictures that can be dragged. The server computes those of the groups that are on show.

import { ARROWS, clamp, draggable, h, shareOf } from "./dom.js";
import { following } from "./live.js";
import { paint } from "./plot.js";
import { ask, change, emit, get, newGesture, on, set, tell } from "./store.js";
import { onWheel } from "./turning.js";
import { format, rounded, scale } from "./units.js";

const KEY_STEP = 0.02;
const FAN_PIXELS = 14; // between dots that would lie on one spot
const known = new Map(); // a group's path, and the last `pictures` message about it

const resizing = new ResizeObserver((entries) => {
  for (const { target } of entries) target.isConnected ? target.repaint() : resizing.unobserve(target);
});

function linked(link, position) {
  const value = position * link.scale + link.offset;
  return clamp(rounded(link.exponential ? 10 ** value : value), link.low, link.high);
}

/** The reverse of `linked`. */
const positionFor = (link, value) => ((link.exponential ? Math.log10(value) : value) - link.offset) / link.scale;

const holds = (axis, at) => Math.abs(scale(axis).share(at) - 0.5) < 0.501;

class Figure {
  constructor(path, picture) {
    Object.assign(this, { path, picture, grips: [], held: null, drawn: null, chosenBar: null });
    this.canvas = h("canvas", { role: "img", "aria-label": picture.title });
    this.caption = h("figcaption");
    this.area = h("div.area", {}, this.canvas);
    this.element = h(`figure.${picture.id}`, {}, this.area, this.caption);
    this.canvas.repaint = () => this.show(this.picture);
    resizing.observe(this.canvas);
    draggable(this.canvas, (event) => this.picture.bars && this.drawBars(event));
    this.canvas.addEventListener("keydown", (event) => this.stepBar(event));
    this.canvas.addEventListener("blur", () => this.chooseBar(null));
    this.canvas.addEventListener("dblclick", (event) => this.act(this.picture.insert, this.positionOf(event)));
  }

  /** The axes follow the values. A drag holds them still, unless it takes its dot beyond them. */
  get axes() {
    const handle = this.picture.handles[this.held?.index];
    const isOutgrown = handle && this.placeOf(handle).some((at, axis) => !holds(this.held["xy"[axis]], at));
    return this.held && !isOutgrown ? this.held : this.picture;
  }

  positionOf(event, [right, up] = [0, 0]) {
    const [[x, y], axes] = [shareOf(this.canvas, event), this.held ?? this.picture];
    return [scale(axes.x).value(x + right), scale(axes.y).value(clamp(y + up, 0, 1))];
  }

  /** From the session, as its knob has it: the picture may be a moment behind. */
  valueOf(link) {
    return get(`${this.path}.${link.path}`) ?? link.value;
  }

  placeOf(handle) {
    const along = (link, fixed) => (link ? positionFor(link, this.valueOf(link)) : fixed);
    return [along(handle.sets.x, handle.x), along(handle.sets.y, handle.y)];
  }

  act(name, at) {
    if (name) ask("act", { path: this.path, name, at });
  }

  show(picture) {
    this.picture = picture;
    if (!this.held) this.drawn = null;
    if (!picture.bars || this.chosenBar >= picture.bars.x.length) this.chosenBar = null;
    while (this.grips.length > picture.handles.length) this.grips.pop().remove();
    while (this.grips.length < picture.handles.length)
      this.grips.push(this.area.appendChild(this.grip(this.grips.length)));
    this.placeGrips();
    if (picture.bars) {
      const about = { role: "application", tabindex: 0, "data-key": `${this.path} ${picture.id}` };
      for (const name in about) this.canvas.setAttribute(name, about[name]);
    }
    this.canvas.classList.toggle("drawable", Boolean(picture.bars));
    this.canvas.title = picture.insert ? "Double-click to add a point" : "";
    this.repaint();
  }

  repaint() {
    const [{ bars, title, x, y }, index] = [this.picture, this.chosenBar];
    const values = bars?.values.map((value, at) => (this.drawn ? (this.drawn[at] ?? 0) : value));
    paint(this.canvas, this.picture, this.axes, values, index);
    this.caption.textContent =
      index == null ? title : `${format(bars.x[index], x.unit)}: ${format(values[index], y.unit)}`;
    this.caption.setAttribute("aria-live", index == null ? "off" : "polite");
  }

  placeGrips() {
    const [axes, taken] = [this.axes, []];
    const sizes = [this.area.clientWidth, this.area.clientHeight];
    this.picture.handles.forEach((handle, index) => {
      const [grip, links] = [this.grips[index], [handle.sets.x, handle.sets.y].filter(Boolean)];
      const reading = links.map((link) => format(this.valueOf(link), link.unit)).join(", ");
      grip.setAttribute("aria-label", `${this.picture.title}: ${handle.label}`);
      grip.setAttribute("aria-valuenow", this.valueOf(links[0]));
      grip.setAttribute("aria-valuetext", reading);
      grip.title = `${handle.label}: ${reading}`;

      const shares = this.placeOf(handle).map((at, axis) => clamp(scale(axes["xy"[axis]]).share(at), 0, 1));
      const [x, y] = shares.map((share, axis) => share * sizes[axis]);
      let shift = 0;
      while (sizes[0] && taken.some((other) => Math.hypot(other[0] - x - shift, other[1] - y) < FAN_PIXELS / 2))
        shift += FAN_PIXELS;
      taken.push([x + shift, y]);
      Object.assign(grip.style, { left: `calc(${100 * shares[0]}% + ${shift}px)`, bottom: `${100 * shares[1]}%` });
    });
  }

  /** A dot of a list's item, such as an equaliser's band, brings that item's knobs on show. */
  reveal(handle) {
    const [, list, index] = (handle.sets.x ?? handle.sets.y).path.match(/^(\w+)\.(\d+)\./) ?? [];
    if (list) emit("item", { path: `${this.path}.${list}`, index: Number(index) });
  }

  moveHandle(handle, position, gesture) {
    const links = ["x", "y"].map((axis, index) => [handle.sets[axis], position[index]]);
    const moved = links.filter(([link, at]) => link && at != null);
    if (moved.length)
      change(Object.fromEntries(moved.map(([link, at]) => [`${this.path}.${link.path}`, linked(link, at)])), gesture);
  }

  grip(index) {
    const grip = h("div.handle", {
      role: "slider",
      tabindex: 0,
      "data-key": `${this.path} ${this.picture.id} ${index}`,
    });
    const handle = () => this.picture.handles[index];
    draggable(grip, (down) => {
      const [start, gesture, pointer] = [handle(), newGesture(), shareOf(this.canvas, down)];
      this.held = { x: this.picture.x, y: this.picture.y, index };
      const grab = this.placeOf(start).map((at, axis) => scale(this.held["xy"[axis]]).share(at) - pointer[axis]);
      this.reveal(start);
      return {
        move: (event) => this.moveHandle(start, this.positionOf(event, grab), gesture),
        end: () => {
          this.held = null;
          this.show(this.picture);
        },
      };
    });
    onWheel(grip, (direction) => {
      const link = handle().sets.wheel;
      this.reveal(handle());
      const path = `${this.path}.${link?.path}`;
      if (link) set(path, clamp(rounded(get(path) * 1.12 ** direction), link.low, link.high));
    });
    grip.addEventListener("dblclick", () => this.act(handle().remove));
    grip.addEventListener("keydown", (event) => {
      const stepped = (axis, count) => {
        const { share, value } = scale(this.axes[axis]);
        return value(share(this.placeOf(handle())["xy".indexOf(axis)]) + count * KEY_STEP * (event.shiftKey ? 0.1 : 1));
      };
      const [right, up] = ARROWS[event.key] ?? [];
      if (right || up) this.moveHandle(handle(), [right ? stepped("x", right) : null, up ? stepped("y", up) : null]);
      else if (event.key === "Delete" || event.key === "Backspace") this.act(handle().remove);
      else if (event.key === "Insert" || event.key === "+")
        this.act(this.picture.insert, [stepped("x", 3), handle().y]);
      else return;
      event.preventDefault();
      this.reveal(handle());
    });
    return grip;
  }

  async sendBars(values, gesture) {
    const { path, pairs, x } = this.picture.bars;
    const kept = values.slice(0, Math.max(values.findLastIndex(Boolean), 0) + 1);
    const list = pairs ? values.map((value, index) => [x[index], value]) : kept;
    if ((await set(`${this.path}.${path}`, list, gesture)).error) this.show(this.picture);
  }

  drawBars(down) {
    const [gesture, { share }] = [newGesture(), scale(this.picture.x)];
    const places = this.picture.bars.x.map(share);
    this.held = { x: this.picture.x, y: this.picture.y };
    this.drawn = [...this.picture.bars.values];
    let last;
    const move = (event) => {
      const [x, level] = this.positionOf(event);
      const distances = places.map((place) => Math.abs(place - share(x)));
      const index = distances.indexOf(Math.min(...distances));
      const [from, fromLevel] = last ?? [index, level];
      // A quick stroke skips bars, which get the levels in between.
      for (let each = Math.min(from, index); each <= Math.max(from, index); each++) {
        const way = index === from ? 1 : (each - from) / (index - from);
        this.drawn[each] = Number((fromLevel + way * (level - fromLevel)).toFixed(3));
      }
      last = [index, level];
      this.chooseBar(index);
      this.sendBars(this.drawn, gesture);
    };
    move(down);
    const end = () => {
      this.held = null;
      this.chooseBar(null);
    };
    return { move, end };
  }

  chooseBar(index) {
    this.chosenBar = index;
    this.repaint();
  }

  stepBar(event) {
    const [{ bars, y }, [right, up]] = [this.picture, ARROWS[event.key] ?? []];
    if (!bars || !(right || up)) return;
    event.preventDefault();
    const index = clamp((this.chosenBar ?? -right) + right, 0, bars.x.length - 1);
    if (up) {
      this.drawn = bars.values.map((value, at) => this.drawn?.[at] ?? value);
      this.drawn[index] = Number(clamp(this.drawn[index] + (up * (y.high - y.low)) / 20, y.low, y.high).toFixed(3));
      this.sendBars(this.drawn);
    }
    this.chooseBar(index);
  }
}

/** Whether the group has changed since its last pictures were made. */
function isStale(path) {
  const inputs = Object.entries(known.get(path)?.inputs ?? {});
  return inputs.some(([key, value]) => JSON.stringify(get(`${path}.${key}`)) !== JSON.stringify(value));
}

/**
 * All the pictures of the group at `path`. Those of an earlier moment fade if their successors take long. When the view
 * is drawn anew they may be another preset's, and then only keep their room.
 */
export function pictures(path) {
  const element = h("div.pictures", { "data-path": path });
  let [figures, layout] = [[], ""];
  element.show = (list) => {
    const actions = list.flatMap((picture) => picture.actions);
    const wanted = [...list.map(({ id }) => id), ...actions.map(({ name }) => name)].join();
    if (wanted !== layout) {
      [figures, layout] = [list.map((picture) => new Figure(path, picture)), wanted];
      const buttons = actions.map(({ name, label }) =>
        h("button.link", { "data-key": `${path} ${name}`, onclick: () => figures[0].act(name) }, label),
      );
      element.replaceChildren(...figures.map((figure) => figure.element), h("div.actions", {}, buttons));
    }
    figures.forEach((figure, index) => figure.show(list[index]));
    element.refresh?.();
  };
  element.show(known.get(path)?.pictures ?? []);
  element.classList.add("foreign");
  return following(element, () => {
    if (!element.classList.toggle("stale", isStale(path))) element.classList.remove("foreign");
    for (const figure of figures) figure.placeGrips();
  });
}

const onShow = () => [...document.querySelectorAll(".pictures")];

export function watchPictures() {
  tell("watch", { paths: onShow().map((element) => element.dataset.path) });
}

on("pictures", (message) => {
  known.set(message.path, message);
  for (const element of onShow()) if (element.dataset.path === message.path) element.show(message.pictures);
});
