/** The geometry of zones in the plane of two clocks. */
import type { Constraint } from "../api/documents";
import type { Point } from "../graph/drawing";

/** The points at which x·dx + y·dy is at most `bound`, or below it if strict. */
export interface HalfPlane {
  dx: number;
  dy: number;
  bound: number;
  strict: boolean;
}
interface Bound {
  bound: number;
  strict: boolean;
}

function isTighter(one: Bound, other: Bound): boolean {
  return one.bound < other.bound || (one.bound === other.bound && one.strict && !other.strict);
}

/** The projection of a conjunction on two clocks, with the bounds that other clocks imply. */
export function project(constraints: Constraint[], across: string, up: string | null): HalfPlane[] {
  const axes = up === null ? [null, across] : [null, across, up];
  const clocks = [
    ...new Set([...axes, ...constraints.flatMap(({ left, right }) => [left, right])]),
  ];
  const bounds = clocks.map((left) =>
    clocks.map((right) =>
      constraints
        .filter((each) => each.left === left && each.right === right)
        .reduce<Bound>((best, each) => (isTighter(each, best) ? each : best), {
          bound: left === null || left === right ? 0 : Infinity,
          strict: false,
        }),
    ),
  );
  for (const [via, onward] of bounds.entries()) {
    for (const row of bounds) {
      for (const [to, second] of onward.entries()) {
        const first = row[via]!;
        const sum = { bound: first.bound + second.bound, strict: first.strict || second.strict };
        if (isTighter(sum, row[to]!)) row[to] = sum;
      }
    }
  }
  const sign = (axis: number, i: number, j: number) => Number(i === axis) - Number(j === axis);
  return axes.flatMap((_, i) =>
    axes.flatMap((_, j) => {
      const { bound, strict } = bounds[i]![j]!;
      return i !== j && Number.isFinite(bound)
        ? [{ dx: sign(1, i, j), dy: sign(2, i, j), bound, strict }]
        : [];
    }),
  );
}

function excess(plane: HalfPlane, { x, y }: Point): number {
  return x * plane.dx + y * plane.dy - plane.bound;
}

/** Each corner with the one after it. */
export function sides(corners: Point[]): [Point, Point][] {
  return corners.map((corner, index) => [corner, corners[(index + 1) % corners.length]!]);
}

/** The corners of the part within a frame. They are whole numbers, as all slopes are 0, 1 or upright. */
export function polygon(planes: HalfPlane[], frame: Point): Point[] {
  const whole = [{ x: 0, y: 0 }, { x: frame.x, y: 0 }, frame, { x: 0, y: frame.y }];
  const corners = planes.reduce(
    (kept, plane) =>
      sides(kept).flatMap(([from, to]) => {
        const [before, after] = [excess(plane, from), excess(plane, to)];
        const share = before / (before - after);
        const crossing = {
          x: Math.round(from.x + share * (to.x - from.x)),
          y: Math.round(from.y + share * (to.y - from.y)),
        };
        return [...(before <= 0 ? [from] : []), ...(before * after < 0 ? [crossing] : [])];
      }),
    whole,
  );
  return corners.filter(
    (corner, index) => corners.findIndex(({ x, y }) => x === corner.x && y === corner.y) === index,
  );
}

export function isExcluded(planes: HalfPlane[], side: Point[]): boolean {
  return planes.some((plane) => plane.strict && side.every((end) => excess(plane, end) === 0));
}
