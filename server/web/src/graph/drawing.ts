/** A graph says what to draw, and a drawing says where. */
export type EdgeKind = "input" | "output" | "internal";
export interface Point {
  x: number;
  y: number;
}
export interface Size {
  width: number;
  height: number;
}
export type Box = Point & Size;

/** `role` is the key in the model, such as guard, and also the name of a style. */
export interface Label {
  role: string;
  text: string;
  /** Its tooltip, where the text does not say all. */
  whole?: string;
}
export interface GraphNode {
  id: string;
  labels: Label[];
  initial: boolean;
  accepting: boolean;
  tone?: string;
  layout?: unknown;
}
export interface GraphEdge {
  /** Among its automaton's edges. */
  index?: number;
  from: string;
  to: string;
  kind: EdgeKind;
  labels: Label[];
  losesControl?: boolean;
  layout?: unknown;
}
export interface Graph {
  nodes: GraphNode[];
  edges: GraphEdge[];
}

/** `tone` is a class that sets --tone, such as good, or `faint`. The badge is a few characters. */
export interface Mark {
  tone: string;
  badge?: string;
  title?: string;
}
/** Locations by their names, and edges by their indices. */
export interface Marks {
  locations?: Map<string, Mark>;
  edges?: Map<number, Mark>;
}

/** Placed by its top left corner, or by the middle of its top. */
export interface PlacedLabel extends Label, Point {
  centred?: boolean;
}
/** The box is placed by its centre. */
export interface PlacedNode {
  node: GraphNode;
  box: Box;
  /** A letter within a circle. */
  sign?: Label;
  labels: PlacedLabel[];
}
export interface PlacedEdge {
  edge: GraphEdge;
  points: Point[];
  labels: PlacedLabel[];
}
export interface Drawing {
  nodes: PlacedNode[];
  edges: PlacedEdge[];
  smooth: boolean;
}

export const LINE_HEIGHT = 15;
export const LONGEST_LABEL = 36;
const CHARACTER_WIDTH = 7;
const MARGIN = 20;

/** The labels that have a text, in the order given. */
export function labelsOf(texts: Record<string, string | null | undefined | false>): Label[] {
  return Object.entries(texts).flatMap(([role, text]) =>
    text ? [{ role, text: text.replace(/\s+/g, " ") }] : [],
  );
}

export function sizeOf(labels: Label[]): Size {
  const longest = Math.max(0, ...labels.map((label) => Math.min(label.text.length, LONGEST_LABEL)));
  return { width: longest * CHARACTER_WIDTH, height: labels.length * LINE_HEIGHT };
}

/** One under the other, with `middle` at half their height. */
export function stack(labels: Label[], middle: Point, centred: boolean): PlacedLabel[] {
  const top = middle.y - (labels.length * LINE_HEIGHT) / 2;
  return labels.map((label, index) => ({
    ...label,
    centred,
    x: middle.x,
    y: top + index * LINE_HEIGHT,
  }));
}

/** The middle of a line's middle stretch. */
export function middleOf(points: Point[]): Point {
  const half = (points.length - 1) / 2;
  const [a, b] = [points[Math.floor(half)]!, points[Math.ceil(half)]!];
  return { x: (a.x + b.x) / 2, y: (a.y + b.y) / 2 };
}

/** The frame around everything, placed by its top left corner. */
export function frameOf({ nodes, edges }: Drawing): Box {
  const corners = [
    ...nodes.flatMap(({ box }) =>
      [-0.5, 0.5].map((side) => ({ x: box.x + side * box.width, y: box.y + side * box.height })),
    ),
    ...edges.flatMap((edge) => edge.points),
    ...[...nodes, ...edges]
      .flatMap((item) => item.labels)
      .flatMap((label) => {
        const { width, height } = sizeOf([label]);
        const x = label.centred ? label.x - width / 2 : label.x;
        return [
          { x, y: label.y },
          { x: x + width, y: label.y + height },
        ];
      }),
  ];
  const extreme = (pick: typeof Math.min, axis: "x" | "y") =>
    corners.reduce((best, corner) => pick(best, corner[axis]), corners[0]?.[axis] ?? 0);
  const x = extreme(Math.min, "x") - MARGIN;
  const y = extreme(Math.min, "y") - MARGIN;
  return {
    x,
    y,
    width: extreme(Math.max, "x") + MARGIN - x,
    height: extreme(Math.max, "y") + MARGIN - y,
  };
}

/** The part of a graph nearest to one node, as far as it fits the limits. */
export function neighbourhood(
  graph: Graph,
  centre: string,
  mostNodes: number,
  mostEdges: number,
): Graph {
  const incident = new Map(graph.nodes.map((node) => [node.id, [] as GraphEdge[]]));
  const inside = graph.edges.filter((edge) => incident.has(edge.from) && incident.has(edge.to));
  for (const end of ["from", "to"] as const)
    for (const edge of inside) incident.get(edge[end])?.push(edge);
  const kept = new Set([centre]);
  const edges = new Set<GraphEdge>();
  for (const id of kept) {
    for (const edge of incident.get(id) ?? []) {
      const other = edge.from === id ? edge.to : edge.from;
      if (edges.size >= mostEdges || (!kept.has(other) && kept.size >= mostNodes)) continue;
      kept.add(other);
      edges.add(edge);
    }
  }
  if (graph.nodes.length <= mostNodes && inside.length <= mostEdges)
    return { nodes: graph.nodes, edges: inside };
  return { nodes: graph.nodes.filter((node) => kept.has(node.id)), edges: [...edges] };
}
