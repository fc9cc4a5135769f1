/**
 * Keeps labels from covering each other in a layout that was made for another font.
 *
 * A label that is free where its author put it stays there. Each of the others takes the best free
 * place nearby: close to where it was and to what it belongs to, and crossed by few lines.
 */
import { type Box, type Label, type PlacedLabel, type Point, sizeOf, stack } from "./drawing";

const CELL = 48;
const GAP = 2;
const STEP = { x: 8, y: 5 };
const REACH = { x: 20, y: 24 };
const SAMPLE_DISTANCE = 10;
const COST_OF_LEAVING = 1.5;
const COST_OF_CROSSING = 6;
/** How many free places are compared, nearest first. */
const CANDIDATES = 80;

/** The lines of one label, where its top left corner should be, and the line that it belongs to. */
export interface Wish {
  lines: Label[];
  at: Point;
  isGiven: boolean;
  owner: Point[];
}

/** Boxes, placed by their top left corners, that can be found by position. */
export class Occupancy {
  private readonly cells = new Map<string, Box[]>();

  private *keysOf({ x, y, width, height }: Box) {
    for (let i = Math.floor(x / CELL); i * CELL <= x + width; i++)
      for (let j = Math.floor(y / CELL); j * CELL <= y + height; j++) yield `${i} ${j}`;
  }

  add(box: Box): void {
    for (const key of this.keysOf(box)) {
      if (!this.cells.has(key)) this.cells.set(key, []);
      this.cells.get(key)!.push(box);
    }
  }

  /** Counts the boxes that meet this one, up to `most`. */
  meeting(box: Box, most = 1): number {
    let count = 0;
    for (const key of this.keysOf(box))
      for (const other of this.cells.get(key) ?? [])
        if (overlap(box, other) && ++count === most) return count;
    return count;
  }

  /** How much of the boxes this one would hide. */
  areaUnder(box: Box): number {
    const near = new Set([...this.keysOf(box)].flatMap((key) => this.cells.get(key) ?? []));
    const shared = (other: Box, from: "x" | "y", size: "width" | "height") =>
      Math.min(box[from] + box[size], other[from] + other[size]) - Math.max(box[from], other[from]);
    return [...near]
      .filter((other) => overlap(box, other))
      .reduce((sum, other) => sum + shared(other, "x", "width") * shared(other, "y", "height"), 0);
  }
}

function overlap(a: Box, b: Box): boolean {
  return a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;
}

const distance = (a: Point, b: Point) => Math.hypot(a.x - b.x, a.y - b.y);

/** Points along a line, of which a very long one gets no more than a hundred for each bend. */
export function samplesOf(points: Point[]): Point[] {
  return points.flatMap((from, index) => {
    const to = points[index + 1] ?? from;
    const count = Math.min(100, Math.ceil(distance(from, to) / SAMPLE_DISTANCE) || 1);
    return Array.from({ length: count }, (_, i) => ({
      x: from.x + ((to.x - from.x) * i) / count,
      y: from.y + ((to.y - from.y) * i) / count,
    }));
  });
}

const SHIFTS = Array.from({ length: (2 * REACH.x + 1) * (2 * REACH.y + 1) }, (_, index) => ({
  x: ((index % (2 * REACH.x + 1)) - REACH.x) * STEP.x,
  y: (Math.floor(index / (2 * REACH.x + 1)) - REACH.y) * STEP.y,
})).sort((a, b) => Math.hypot(a.x, a.y) - Math.hypot(b.x, b.y));

/** Text does not fill the height of its line, so lines may stand a little closer than that. */
function inkOf({ lines }: Wish, at: Point): Box {
  const { width, height } = sizeOf(lines);
  return { x: at.x - GAP, y: at.y + 0.5, width: width + 2 * GAP, height: height - 1 };
}

function gapBetween(box: Box, points: Point[]): number {
  const gap = (value: number, from: number, size: number) =>
    Math.max(from - value, 0, value - from - size);
  return points.reduce(
    (least, { x, y }) =>
      Math.min(least, Math.hypot(gap(x, box.x, box.width), gap(y, box.y, box.height))),
    Infinity,
  );
}

function bestPlace(wish: Wish, taken: Occupancy, lines: Occupancy): Point {
  const owner = samplesOf(wish.owner);
  let best = { at: wish.at, cost: Infinity };
  let tried = 0;
  for (const shift of SHIFTS) {
    const at = { x: wish.at.x + shift.x, y: wish.at.y + shift.y };
    const ink = inkOf(wish, at);
    if (taken.meeting(ink)) continue;
    const cost =
      distance(at, wish.at) +
      COST_OF_LEAVING * gapBetween(ink, owner) +
      COST_OF_CROSSING * lines.meeting(ink, 10);
    if (cost < best.cost) best = { at, cost };
    if (++tried === CANDIDATES) break;
  }
  return best.at;
}

/** Takes the room of each wish that is free, and returns the others. */
function grant(wishes: Wish[], obstacles: Box[]) {
  const taken = new Occupancy();
  obstacles.forEach((box) => taken.add(box));
  const displaced = wishes.filter((wish) => {
    const ink = inkOf(wish, wish.at);
    if (!wish.isGiven || taken.meeting(ink)) return true;
    taken.add(ink);
    return false;
  });
  return { taken, displaced };
}

export function shareDisplaced(wishes: Wish[], obstacles: Box[]): number {
  const given = wishes.filter((wish) => wish.isGiven);
  return grant(given, obstacles).displaced.length / (given.length || 1);
}

export function placeLabels(
  wishes: Wish[],
  obstacles: Box[],
  edges: Point[][],
): Map<Wish, PlacedLabel[]> {
  const { taken, displaced } = grant(wishes, obstacles);
  const lines = new Occupancy();
  for (const point of edges.flatMap(samplesOf)) lines.add({ ...point, width: 1, height: 1 });
  const moved = new Map<Wish, Point>();
  for (const wish of displaced) {
    moved.set(wish, bestPlace(wish, taken, lines));
    taken.add(inkOf(wish, moved.get(wish)!));
  }
  return new Map(
    wishes.map((wish) => {
      const { x, y } = moved.get(wish) ?? wish.at;
      return [wish, stack(wish.lines, { x, y: y + sizeOf(wish.lines).height / 2 }, false)];
    }),
  );
}
