import type { ComponentChildren } from "preact";
import { useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import { EdgeLabels, EdgeLine, Node } from "./Shapes";
import { placeBadges } from "./badges";
import { type Drawing, type Marks, type PlacedEdge, frameOf } from "./drawing";
import {
  GROWTH,
  fittingScale,
  openingScale,
  useDragging,
  useFullScreen,
  useSize,
} from "./viewport";

const ZOOM_STEP = 1.25;
const ZOOM_RANGE = [0.02, 6] as const;

interface Props {
  drawing: Drawing;
  label: string;
  /** In pixels. A tall drawing takes more. */
  height: number;
  marks?: Marks;
  selected?: string;
  /** The location to keep in sight; else the selected or the initial one. */
  focus?: string;
  onSelect?: (id: string) => void;
  onPickEdge?: (index: number) => void;
}

function Figure({ drawing, marks, selected, onSelect, onPickEdge }: Props) {
  const badges = useMemo(() => placeBadges(drawing, marks), [drawing, marks]);
  const propsOf = (placed: PlacedEdge) => {
    const { index = -1 } = placed.edge;
    return {
      placed,
      mark: marks?.edges?.get(index),
      onPick: onPickEdge && (() => onPickEdge(index)),
    };
  };
  return (
    <>
      {drawing.edges.map((placed) => (
        <EdgeLine {...propsOf(placed)} smooth={drawing.smooth} />
      ))}
      {drawing.edges.map((placed) => (
        <EdgeLabels {...propsOf(placed)} badgeAt={badges.get(placed)} />
      ))}
      {drawing.nodes.map((placed) => (
        <Node
          key={placed.node.id}
          placed={placed}
          mark={marks?.locations?.get(placed.node.id)}
          badgeAt={badges.get(placed)}
          selected={selected === undefined ? undefined : placed.node.id === selected}
          onPick={onSelect && (() => onSelect(placed.node.id))}
        />
      ))}
    </>
  );
}

export function Diagram(props: Props) {
  const { drawing, label, height, focus = props.selected } = props;
  const outer = useRef<HTMLDivElement>(null);
  const pane = useRef<HTMLDivElement>(null);
  const frame = useMemo(() => frameOf(drawing), [drawing]);
  const size = useSize(pane);
  const { isFull, toggle } = useFullScreen(outer);
  const [zoom, setZoom] = useState<number | "fit">();
  const room = { width: size.width - 4, height: (isFull ? size.height : height) - 4 };
  const fitting = fittingScale(frame, room, isFull);
  const wanted = zoom === "fit" ? fitting : (zoom ?? openingScale(fitting));
  const scale = Math.min(Math.max(wanted, ZOOM_RANGE[0]), ZOOM_RANGE[1]);
  const isWhole = openingScale(fitting) === fitting;
  const tallest = isWhole || zoom === "fit" ? frame.height * fitting + 4 : height * GROWTH * 0.6;

  useLayoutEffect(() => setZoom(undefined), [isFull]);
  useLayoutEffect(() => {
    const centre = drawing.nodes.find(({ node }) =>
      focus === undefined ? node.initial : node.id === focus,
    );
    if (centre)
      pane.current!.scrollTo(
        (centre.box.x - frame.x) * scale - size.width / 2,
        (centre.box.y - frame.y) * scale - pane.current!.clientHeight / 2,
      );
  }, [frame.width, frame.height, scale, size.width, focus]);

  return (
    <div class={`diagram ${isFull ? "full" : ""}`} ref={outer}>
      <div class="zoom">
        <button aria-label="Zoom out" onClick={() => setZoom(scale / ZOOM_STEP)}>
          −
        </button>
        <button aria-label="Zoom in" onClick={() => setZoom(scale * ZOOM_STEP)}>
          +
        </button>
        <button onClick={() => setZoom("fit")}>Fit</button>
        <button onClick={toggle}>{isFull ? "Leave full screen" : "Full screen"}</button>
      </div>
      <div
        class="pane"
        ref={pane}
        tabindex={0}
        role="group"
        aria-label={label}
        style={{ maxHeight: isFull ? "none" : `${Math.max(height, tallest)}px` }}
        {...useDragging()}
      >
        <svg
          viewBox={`${frame.x} ${frame.y} ${frame.width} ${frame.height}`}
          width={frame.width * scale}
          height={frame.height * scale}
        >
          <Figure {...props} />
        </svg>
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
