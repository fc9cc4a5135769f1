import type { Rule } from "../api/documents";
import type { Point } from "../graph/drawing";
import { formatTicks, roundTimes, toTicks } from "../time";
import { rankClass } from "../ui/parts";
import { describeRule } from "../words";
import { isExcluded, polygon, project, sides } from "./zones";

const [LEFT, TOP, WIDTH, HEIGHT] = [48, 26, 400, 180];
const MOST_ZONES = 500;

/** Each zone bears the number of its rule. With one clock, zones are bands. */
export function ZonePlot({
  rules,
  across,
  up,
}: {
  rules: Rule[];
  across: string;
  up: string | null;
}) {
  const all = rules.flatMap((rule, index) =>
    rule.zone.zones.map((zone) => ({ rule, zone, number: index + 1 })),
  );
  const zones = all
    .slice(0, MOST_ZONES)
    .map((each) => ({ ...each, planes: project(each.zone, across, up) }));
  const reach = (axis: "dx" | "dy") => {
    const largest = zones
      .flatMap((zone) => zone.planes)
      .reduce((most, plane) => Math.max(most, Math.abs(plane[axis] * plane.bound)), 1);
    return largest + Math.ceil(largest / 4);
  };
  const frame = { x: reach("dx"), y: up === null ? 1 : reach("dy") };
  const height = up === null ? 56 : HEIGHT;
  const pixel = ({ x, y }: Point) => ({
    x: LEFT + (x / frame.x) * WIDTH,
    y: TOP + height - (y / frame.y) * height,
  });
  const path = (points: Point[]) =>
    `M${points
      .map(pixel)
      .map(({ x, y }) => `${x},${y}`)
      .join("L")}`;
  const marks = (end: number) =>
    roundTimes(0n, toTicks(end), Math.min(end, 8)).map((ticks) => Number(formatTicks(ticks)));
  const shapes = zones
    .map((zone) => ({ ...zone, corners: polygon(zone.planes, frame) }))
    .filter((zone) => zone.corners.length > 0);
  const isOpenEnd = (side: Point[]) =>
    side.every(({ x }) => x === frame.x) || side.every(({ y }) => y === frame.y);
  const middle = (corners: Point[]) =>
    pixel({
      x: corners.reduce((sum, { x }) => sum + x, 0) / corners.length,
      y: corners.reduce((sum, { y }) => sum + y, 0) / corners.length,
    });

  return (
    <svg
      class="plot"
      viewBox={`0 0 ${LEFT + WIDTH + 52} ${TOP + height + 26}`}
      role="img"
      aria-label={`Zones over ${across}${up === null ? "" : ` and ${up}`}`}
    >
      {marks(frame.x).map((x) => (
        <g>
          <path
            class="grid"
            d={path([
              { x, y: 0 },
              { x, y: frame.y },
            ])}
          />
          <text x={pixel({ x, y: 0 }).x} y={TOP + height + 17} text-anchor="middle">
            {x}
          </text>
        </g>
      ))}
      {up !== null &&
        marks(frame.y).map((y) => (
          <g>
            <path
              class="grid"
              d={path([
                { x: 0, y },
                { x: frame.x, y },
              ])}
            />
            <text x={LEFT - 8} y={pixel({ x: 0, y }).y + 4} text-anchor="end">
              {y}
            </text>
          </g>
        ))}
      <text class="axis" x={LEFT + WIDTH + 50} y={TOP + height - 4} text-anchor="end">
        {across} →
      </text>
      {up !== null && (
        <text class="axis" x={LEFT - 4} y={TOP - 10}>
          ↑ {up}
        </text>
      )}
      {shapes.map(({ rule, planes, corners }) => (
        <g class={`zone ${rankClass(rule.rank)}`}>
          <title>{`${rule.zone.text}: ${describeRule(rule)}`}</title>
          <path
            class="area"
            d={`${path(corners)}Z`}
            fill-opacity={0.08 + 0.34 / (1 + rule.rank.steps)}
          />
          {sides(corners)
            .filter((side) => !isOpenEnd(side))
            .map((side) => (
              <path class={isExcluded(planes, side) ? "side excluded" : "side"} d={path(side)} />
            ))}
        </g>
      ))}
      {shapes.map(({ rule, number, corners }) => {
        const { x, y } = middle(corners);
        return (
          <g class={`number ${rankClass(rule.rank)}`}>
            <circle cx={x} cy={y} r="10" />
            <text x={x} y={y + 4} text-anchor="middle">
              {number}
            </text>
          </g>
        );
      })}
      {all.length > MOST_ZONES && (
        <text x={LEFT + WIDTH} y={TOP - 10} text-anchor="end">
          {MOST_ZONES} of {all.length} pieces are drawn
        </text>
      )}
    </svg>
  );
}
