/** The locations, edges and labels of a drawing, in SVG. */
import { shorten } from "../words";
import {
  type GraphEdge,
  LONGEST_LABEL,
  type Mark,
  type PlacedEdge,
  type PlacedLabel,
  type PlacedNode,
  type Point,
  sizeOf,
} from "./drawing";
import { badgeSize } from "./badges";

/** A smooth path runs through every point, so that it meets the labels that are placed on it. */
function pathThrough(points: Point[], smooth: boolean): string {
  const at = (index: number) => points[Math.max(0, Math.min(index, points.length - 1))]!;
  const handle = (index: number, towards: number) => {
    const [point, other, before, after] = [at(index), at(towards), at(index - 1), at(index + 1)];
    const length = (from: Point, to: Point) => Math.hypot(to.x - from.x, to.y - from.y);
    const share = ((towards - index) * length(point, other)) / (3 * length(before, after) || 1);
    return `${point.x + share * (after.x - before.x)},${point.y + share * (after.y - before.y)}`;
  };
  return points
    .map(({ x, y }, index) => {
      if (index === 0) return `M${x},${y}`;
      return smooth
        ? `C${handle(index - 1, index)} ${handle(index, index - 1)} ${x},${y}`
        : `L${x},${y}`;
    })
    .join("");
}

/** Hides the line behind labels that sit on it. */
function Backing({ labels }: { labels: PlacedLabel[] }) {
  const [first] = labels;
  const { width, height } = sizeOf(labels);
  return first?.centred ? (
    <rect x={first.x - width / 2} y={first.y} width={width} height={height} rx="4" />
  ) : null;
}

function Labels({ labels }: { labels: PlacedLabel[] }) {
  return (
    <>
      {labels.map(({ role, text, whole = text, x, y, centred }) => {
        const shown = shorten(text, LONGEST_LABEL);
        return (
          <text class={role} x={x} y={y + 11.5} text-anchor={centred ? "middle" : "start"}>
            {shown}
            {whole !== shown && <title>{whole}</title>}
          </text>
        );
      })}
    </>
  );
}

function Badge({ text, at }: { text?: string; at?: Point }) {
  if (!text || !at) return null;
  const { width, height } = badgeSize(text);
  return (
    <g class="pill">
      <rect x={at.x - width / 2} y={at.y - height / 2} width={width} height={height} rx="8" />
      <text x={at.x} y={at.y + 4} text-anchor="middle">
        {text}
      </text>
    </g>
  );
}

function asButton(press: (() => void) | undefined) {
  return (
    press && {
      role: "button" as const,
      tabindex: 0,
      onClick: press,
      onKeyDown: (event: KeyboardEvent) => {
        if (event.key !== "Enter" && event.key !== " ") return;
        event.preventDefault();
        press();
      },
    }
  );
}

const markClass = (mark?: Mark) => (mark ? `marked ${mark.tone}` : "");

function edgeClass(edge: GraphEdge, mark?: Mark): string {
  return `edge ${edge.kind} ${edge.losesControl ? "loses" : ""} ${markClass(mark)}`;
}

interface EdgeProps {
  placed: PlacedEdge;
  mark?: Mark;
  onPick?: () => void;
}

export function EdgeLine({ placed, smooth, mark, onPick }: EdgeProps & { smooth: boolean }) {
  const { edge, points } = placed;
  const [before, tip] = points.slice(-2) as [Point, Point];
  const angle = (Math.atan2(tip.y - before.y, tip.x - before.x) * 180) / Math.PI;
  const path = pathThrough(points, smooth);
  const name = [`Edge from ${edge.from} to ${edge.to}`, ...edge.labels.map(({ text }) => text)];
  return (
    <g class={edgeClass(edge, mark)} aria-label={onPick && name.join(" ")} {...asButton(onPick)}>
      {mark?.title && <title>{mark.title}</title>}
      <path class="halo" d={path} />
      <path class="line" d={path} />
      <path
        class="head"
        d="M1,0L-9,-4.5V4.5Z"
        transform={`translate(${tip.x},${tip.y}) rotate(${angle})`}
      />
    </g>
  );
}

/** Drawn after all lines, so that none runs over a label. */
export function EdgeLabels({ placed, mark, badgeAt, onPick }: EdgeProps & { badgeAt?: Point }) {
  return (
    <g class={`${edgeClass(placed.edge, mark)} ${onPick ? "pickable" : ""}`} onClick={onPick}>
      {mark?.title && <title>{mark.title}</title>}
      <Backing labels={placed.labels} />
      <Labels labels={placed.labels} />
      <Badge text={mark?.badge} at={badgeAt} />
    </g>
  );
}

export function Node({
  placed: { node, box, sign, labels },
  mark,
  badgeAt,
  selected,
  onPick,
}: {
  placed: PlacedNode;
  mark?: Mark;
  badgeAt?: Point;
  /** Undefined where there is no selection to make. */
  selected?: boolean;
  onPick?: () => void;
}) {
  const [left, top] = [box.x - box.width / 2, box.y - box.height / 2];
  const isCircle = !labels[0]?.centred;
  const outline = (name: string, by: number) => (
    <rect
      class={name}
      x={left - by}
      y={top - by}
      width={box.width + 2 * by}
      height={box.height + 2 * by}
      rx={12 + by}
    />
  );
  return (
    <g
      class={`node ${node.tone ?? ""} ${markClass(mark)}`}
      aria-pressed={onPick && selected}
      {...asButton(onPick)}
    >
      {mark?.title && <title>{mark.title}</title>}
      {outline("halo", 5)}
      {selected && outline("selection", 5)}
      {outline("body", 0)}
      {node.accepting && outline("accepting", -3.5)}
      {node.initial && (
        <path class="start" d={`M${isCircle ? box.x + 7 : left - 6},${box.y}l-11,-6v12Z`} />
      )}
      {sign && <Labels labels={[{ ...sign, x: box.x, y: box.y - 7.5, centred: true }]} />}
      <Labels labels={labels} />
      <Badge text={mark?.badge} at={badgeAt} />
    </g>
  );
}
