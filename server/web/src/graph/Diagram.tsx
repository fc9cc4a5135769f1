import type { ComponentChildren } from "preact";
import { useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import { shorten } from "../words";
import {
  type Drawing,
  type GraphEdge,
  LONGEST_LABEL,
  type PlacedEdge,
  type PlacedLabel,
  type PlacedNode,
  type Point,
  frameOf,
  sizeOf,
} from "./drawing";

/** A drawing opens no smaller than this, and scrolls instead. */
const LEGIBLE_SCALE = 0.75;
const ZOOM_STEP = 1.25;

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
      {labels.map(({ role, text, x, y, centred }) => (
        <text class={role} x={x} y={y + 11.5} text-anchor={centred ? "middle" : "start"}>
          {shorten(text, LONGEST_LABEL)}
          {text.length > LONGEST_LABEL && <title>{text}</title>}
        </text>
      ))}
    </>
  );
}

function edgeClass(edge: GraphEdge): string {
  return `edge ${edge.kind} ${edge.losesControl ? "loses" : ""}`;
}

function Edge({ placed: { edge, points }, smooth }: { placed: PlacedEdge; smooth: boolean }) {
  const [before, tip] = points.slice(-2) as [Point, Point];
  const angle = (Math.atan2(tip.y - before.y, tip.x - before.x) * 180) / Math.PI;
  return (
    <g class={edgeClass(edge)}>
      <path class="line" d={pathThrough(points, smooth)} />
      <path
        class="head"
        d="M1,0L-9,-4.5V4.5Z"
        transform={`translate(${tip.x},${tip.y}) rotate(${angle})`}
      />
    </g>
  );
}

interface Choice {
  selected?: string;
  onSelect?: (id: string) => void;
}

function Node({
  placed: { node, box, labels },
  selected,
  onSelect,
}: { placed: PlacedNode } & Choice) {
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
  const asButton = onSelect && {
    role: "button" as const,
    tabindex: 0,
    "aria-pressed": node.id === selected,
    onClick: () => onSelect(node.id),
    onKeyDown: (event: KeyboardEvent) => {
      if (event.key !== "Enter" && event.key !== " ") return;
      event.preventDefault();
      onSelect(node.id);
    },
  };
  return (
    <g class={`node ${node.tone ?? ""}`} {...asButton}>
      {node.id === selected && outline("selection", 5)}
      {outline("body", 0)}
      {node.accepting && outline("accepting", -3.5)}
      {node.initial && (
        <path class="start" d={`M${isCircle ? box.x + 7 : left - 6},${box.y}l-11,-6v12Z`} />
      )}
      <Labels labels={labels} />
    </g>
  );
}

export function Diagram({
  drawing,
  label,
  height,
  ...choice
}: { drawing: Drawing; label: string; height: number } & Choice) {
  const pane = useRef<HTMLDivElement>(null);
  const frame = useMemo(() => frameOf(drawing), [drawing]);
  const [room, setRoom] = useState(0);
  const [zoom, setZoom] = useState<number>();
  const fitting = Math.min(1.1, (room - 16) / frame.width, (height - 4) / frame.height);
  const scale = Math.max(0.02, zoom ?? Math.max(fitting, LEGIBLE_SCALE));

  useLayoutEffect(() => {
    const outer = pane.current!.parentElement!;
    const observer = new ResizeObserver(() => setRoom(outer.clientWidth));
    observer.observe(outer);
    setRoom(outer.clientWidth);
    return () => observer.disconnect();
  }, []);
  useLayoutEffect(() => {
    const focus = drawing.nodes.find(({ node }) =>
      choice.selected === undefined ? node.initial : node.id === choice.selected,
    );
    if (focus)
      pane.current!.scrollTo(
        (focus.box.x - frame.x) * scale - room / 2,
        (focus.box.y - frame.y) * scale - height / 2,
      );
  }, [frame.width, frame.height, scale, room, choice.selected]);

  return (
    <div class="diagram">
      <div
        class="pane"
        ref={pane}
        tabindex={0}
        role="group"
        aria-label={label}
        style={{ maxHeight: `${height}px` }}
      >
        <svg
          viewBox={`${frame.x} ${frame.y} ${frame.width} ${frame.height}`}
          width={frame.width * scale}
          height={frame.height * scale}
        >
          {drawing.edges.map((placed) => (
            <Edge placed={placed} smooth={drawing.smooth} />
          ))}
          {drawing.edges.map(({ edge, labels }) => (
            <g class={edgeClass(edge)}>
              <Backing labels={labels} />
              <Labels labels={labels} />
            </g>
          ))}
          {drawing.nodes.map((placed) => (
            <Node key={placed.node.id} placed={placed} {...choice} />
          ))}
        </svg>
      </div>
      <div class="zoom">
        <button aria-label="Zoom out" onClick={() => setZoom(scale / ZOOM_STEP)}>
          −
        </button>
        <button aria-label="Zoom in" onClick={() => setZoom(scale * ZOOM_STEP)}>
          +
        </button>
        <button onClick={() => setZoom(fitting)}>Fit</button>
      </div>
    </div>
  );
}

const EDGE_STYLES = {
  input: "input?",
  output: "output!",
  internal: "internal",
  loses: "◆ control can be lost",
};

export function Legend({
  edges,
  children,
}: {
  edges: (keyof typeof EDGE_STYLES)[];
  children?: ComponentChildren;
}) {
  return (
    <div class="legend">
      {edges.map((style) => (
        <span>
          <svg width="26" height="8" class={`edge ${style}`} aria-hidden="true">
            <path class="line" d="M0,4H26" />
          </svg>{" "}
          {EDGE_STYLES[style]}
        </span>
      ))}
      {children}
    </div>
  );
}
