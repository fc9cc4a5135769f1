import type { ComponentChildren } from "preact";
import { useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import { shorten } from "../words";
import {
  type Drawing,
  LONGEST_LABEL,
  type PlacedEdge,
  type PlacedLabel,
  type PlacedNode,
  type Point,
  frameOf,
} from "./drawing";

/** A drawing opens no smaller than this, and scrolls instead. */
const LEGIBLE_SCALE = 0.7;
const ZOOM_STEP = 1.25;

function pathThrough(points: Point[], smooth: boolean): string {
  return points
    .map(({ x, y }, index) => {
      const next = points[index + 1];
      if (index === 0 || !next || !smooth) return `${index === 0 ? "M" : "L"}${x},${y}`;
      const end = index + 2 === points.length ? next : { x: (x + next.x) / 2, y: (y + next.y) / 2 };
      return `Q${x},${y} ${end.x},${end.y}`;
    })
    .join("");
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

function Edge({ placed: { edge, points }, smooth }: { placed: PlacedEdge; smooth: boolean }) {
  const [before, tip] = points.slice(-2) as [Point, Point];
  const angle = (Math.atan2(tip.y - before.y, tip.x - before.x) * 180) / Math.PI;
  return (
    <g class={`edge ${edge.kind} ${edge.losesControl ? "loses" : ""}`}>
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
      {node.initial && <path class="start" d={`M${left - 2},${box.y}l-11,-6v12Z`} />}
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
  }, [frame.width, frame.height, scale, choice.selected]);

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
            <g class={`edge ${edge.kind} ${edge.losesControl ? "loses" : ""}`}>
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
