// The geometry of a knob's face. A share is a place on its travel, from 0 to 1.

export const [WIDTH, HEIGHT, TRACK_RADIUS] = [44, 40, 17];
export const CENTRE = WIDTH / 2;

/** [x, y] in the face's own pixels. */
export function polar(share, radius) {
  const angle = (share - 0.5) * 1.5 * Math.PI;
  return [CENTRE + radius * Math.sin(angle), CENTRE - radius * Math.cos(angle)].map((each) => each.toFixed(2));
}

export function arc(from, to, radius) {
  const [low, high] = [Math.min(from, to), Math.max(from, to)];
  return `M${polar(low, radius)}A${radius} ${radius} 0 ${Number(high - low > 2 / 3)} 1 ${polar(high, radius)}`;
}

export const spoke = (share, inner, outer) => `M${polar(share, inner)}L${polar(share, outer)}`;
