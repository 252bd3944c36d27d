// Pictures that can be dragged. The server computes those of the groups that are on show.

import { ARROWS, clamp, draggable, h, shareOf } from "./dom.js";
import { paint } from "./plot.js";
import { ask, change, get, newGesture, on, set, tell } from "./store.js";
import { onWheel } from "./turning.js";
import { format, rounded, scale } from "./units.js";

const KEY_STEP = 0.02;
const known = new Map(); // a group's path, and its pictures

const resizing = new ResizeObserver((entries) => {
  for (const { target } of entries) target.isConnected ? target.repaint() : resizing.unobserve(target);
});

function linked(link, position) {
  const value = position * link.scale + link.offset;
  return clamp(rounded(link.exponential ? 10 ** value : value), link.low, link.high);
}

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

  /** The axes follow the values, so they are held still during a drag. */
  get axes() {
    return this.held ?? this.picture;
  }

  positionOf(event) {
    const [x, y] = shareOf(this.canvas, event);
    return [scale(this.axes.x).value(x), scale(this.axes.y).value(clamp(y, 0, 1))];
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
    picture.handles.forEach((handle, index) => {
      const grip = this.grips[index];
      const reading = ["x", "y"].map((axis) => format(handle[axis], picture[axis].unit)).join(", ");
      grip.setAttribute("aria-label", `${picture.title}: ${handle.label}`);
      grip.setAttribute("aria-valuenow", handle.sets.x ? handle.x : handle.y);
      grip.setAttribute("aria-valuetext", reading);
      grip.title = `${handle.label}: ${reading}`;
      if (grip !== this.held?.grip) this.place(grip, handle.x, handle.y);
    });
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
    const values = this.drawn ?? bars?.values;
    paint(this.canvas, this.picture, this.axes, values, index);
    this.caption.textContent =
      index == null ? title : `${format(bars.x[index], x.unit)}: ${format(values[index], y.unit)}`;
    this.caption.setAttribute("aria-live", index == null ? "off" : "polite");
  }

  place(grip, x, y) {
    grip.style.left = `${100 * clamp(scale(this.axes.x).share(x), 0, 1)}%`;
    grip.style.bottom = `${100 * clamp(scale(this.axes.y).share(y), 0, 1)}%`;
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
    draggable(grip, () => {
      const [start, gesture] = [handle(), newGesture()];
      this.held = { x: this.picture.x, y: this.picture.y, grip };
      return {
        move: (event) => {
          const [x, y] = this.positionOf(event);
          this.place(grip, start.sets.x ? x : start.x, start.sets.y ? y : start.y);
          this.moveHandle(start, [x, y], gesture);
        },
        end: () => {
          this.held = null;
          this.show(this.picture);
        },
      };
    });
    onWheel(grip, (direction) => {
      const link = handle().sets.wheel;
      const path = `${this.path}.${link?.path}`;
      if (link) set(path, clamp(rounded(get(path) * 1.12 ** direction), link.low, link.high));
    });
    grip.addEventListener("dblclick", () => this.act(handle().remove));
    grip.addEventListener("keydown", (event) => {
      const stepped = (axis, count) => {
        const { share, value } = scale(this.axes[axis]);
        return value(share(handle()[axis]) + count * KEY_STEP * (event.shiftKey ? 0.1 : 1));
      };
      const [right, up] = ARROWS[event.key] ?? [];
      if (right || up) this.moveHandle(handle(), [right ? stepped("x", right) : null, up ? stepped("y", up) : null]);
      else if (event.key === "Delete" || event.key === "Backspace") this.act(handle().remove);
      else if (event.key === "Insert" || event.key === "+")
        this.act(this.picture.insert, [stepped("x", 3), handle().y]);
      else return;
      event.preventDefault();
    });
    return grip;
  }

  sendBars(values, gesture) {
    const { path, pairs, x } = this.picture.bars;
    const kept = values.slice(0, Math.max(values.findLastIndex(Boolean), 0) + 1);
    set(`${this.path}.${path}`, pairs ? values.map((value, index) => [x[index], value]) : kept, gesture);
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
    return { move, end: () => (this.held = this.chosenBar = null) };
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
      this.drawn ??= [...bars.values];
      this.drawn[index] = Number(clamp(this.drawn[index] + (up * (y.high - y.low)) / 20, y.low, y.high).toFixed(3));
      this.sendBars(this.drawn);
    }
    this.chooseBar(index);
  }
}

/** All the pictures of the group at `path`. */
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
  };
  element.show(known.get(path) ?? []);
  return element;
}

const onShow = () => [...document.querySelectorAll(".pictures")];

export function watchPictures() {
  tell("watch", { paths: onShow().map((element) => element.dataset.path) });
}

on("pictures", ({ path, pictures: list }) => {
  known.set(path, list);
  for (const element of onShow()) if (element.dataset.path === path) element.show(list);
});
