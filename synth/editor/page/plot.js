// Paints a picture, in the form that synth.pictures describes.

import { range, surface, trace } from "./dom.js";
import { scale } from "./units.js";

const GRID = "#ffffff12";
const LABEL = "#8f9ab0";

function ticks({ low, high, log }, most) {
  if (log)
    return range(7)
      .map((power) => 10 ** power)
      .filter((tick) => tick > low && tick < high);
  const least = (high - low) / most;
  const step = [1, 2, 5, 10].map((each) => each * 10 ** Math.floor(Math.log10(least))).find((each) => each >= least);
  const all = range(most + 1).map((index) => (Math.ceil(low / step) + index) * step);
  return all.filter((tick) => tick > low && tick < high).map((tick) => Number(tick.toPrecision(6)));
}

function paintGrid(context, axes, toX, toY, width, height) {
  context.save();
  context.font = "9px system-ui, sans-serif";
  const mark = (line, text, ...place) => {
    context.fillStyle = GRID;
    context.fillRect(...line);
    context.fillStyle = LABEL;
    if (text) context.fillText(text, ...place);
  };
  for (const tick of ticks(axes.x, 5)) {
    const text = tick >= 1000 ? `${tick / 1000}k` : `${tick}${axes.x.unit === "s" ? " s" : ""}`;
    const isNamed = axes.x.unit && axes.x.unit !== "cycles" && toX(tick) < width - 24;
    mark([Math.round(toX(tick)), 0, 1, height], isNamed && text, toX(tick) + 3, height - 3);
  }
  for (const tick of ticks(axes.y, 4)) {
    const isNamed = axes.y.unit && toY(tick) > 12 && toY(tick) < height - 10;
    mark([0, Math.round(toY(tick)), width, 1], isNamed && String(tick), 3, toY(tick) - 2);
  }
  context.restore();
}

export function paint(canvas, picture, axes, barValues, chosenBar) {
  const [context, width, height] = surface(canvas);
  const [x, y] = [scale(axes.x), scale(axes.y)];
  const [toX, toY] = [(value) => x.share(value) * width, (value) => (1 - y.share(value)) * height];
  paintGrid(context, axes, toX, toY, width, height);

  const hasPlainBars = picture.bars && !picture.bars.pairs;
  const barWidth = Math.max(1, (0.72 * width) / (picture.bars?.x.length ?? 1));
  const bar = (at, value) => context.fillRect(toX(at) - barWidth / 2, toY(0), barWidth, toY(value) - toY(0) || -1.5);
  for (const curve of picture.curves) {
    const isGuide = curve.style === "guide";
    context.globalAlpha = isGuide ? 0.35 : 1;
    context.lineWidth = isGuide ? 1 : 1.6;
    context.setLineDash(isGuide ? [3, 3] : []);
    const points = curve.x.map((at, index) => [toX(at), toY(curve.y[index])]);
    if (isGuide && hasPlainBars) curve.x.forEach((at, index) => bar(at, curve.y[index]));
    else trace(context, points, curve.style === "fill" ? height : undefined);
  }
  context.globalAlpha = 1;
  const dot = (at, value) => context.fillRect(toX(at) - 1, toY(value) - 1, 2, 2);
  picture.bars?.x.forEach((at, index) => (hasPlainBars ? bar : dot)(at, barValues[index]));
  if (chosenBar != null) {
    context.globalAlpha = 0.2;
    context.fillRect(toX(picture.bars.x[chosenBar]) - barWidth / 2, 0, barWidth, height);
  }
}
