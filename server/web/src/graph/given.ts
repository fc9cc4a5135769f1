/** The layout that a model carries. A `layout` may be any object, so nothing in it is trusted. */
import {
  type Box,
  type Drawing,
  type Graph,
  type Label,
  type Point,
  middleOf,
  stack,
} from "./drawing";
import { type Wish, placeLabels, shareDisplaced } from "./labels";

const RADIUS = 12;
const ARROW_RADIUS = 4;
const FARTHEST = 1e6;
/** A crowded layout is stretched by the first of these that leaves most labels in their place. */
const STRETCHES: Point[] = [
  { x: 1, y: 1 },
  { x: 1.2, y: 1.1 },
  { x: 1.4, y: 1.2 },
];
const TOLERATED_SHARE = 0.08;

function member(value: unknown, key: string): unknown {
  return typeof value === "object" && value ? (value as Record<string, unknown>)[key] : undefined;
}

export function pointOf(value: unknown, stretch = STRETCHES[0]!): Point | undefined {
  const [x, y] = [parseFloat(String(member(value, "x"))), parseFloat(String(member(value, "y")))];
  return Math.hypot(x, y) < FARTHEST ? { x: x * stretch.x, y: y * stretch.y } : undefined;
}

/** One for each role. Those that the layout does not place stand in a column at `near`. */
function wishesOf(
  { labels, layout }: { labels: Label[]; layout?: unknown },
  near: Point,
  owner: Point[],
  stretch: Point,
): Wish[] {
  const column = stack(labels, near, false);
  return [...new Set(labels.map(({ role }) => role))].map((role) => {
    const lines = column.filter((line) => line.role === role);
    const given = pointOf(member(member(layout, "labels"), role), stretch);
    return { lines, at: given ?? lines[0]!, isGiven: !!given, owner };
  });
}

function rim(centre: Point, towards: Point): Point {
  const share = (RADIUS + 2) / (Math.hypot(towards.x - centre.x, towards.y - centre.y) || 1);
  return {
    x: centre.x + (towards.x - centre.x) * share,
    y: centre.y + (towards.y - centre.y) * share,
  };
}

export function hasLayout(graph: Graph): boolean {
  return graph.nodes.every((node) => pointOf(node.layout));
}

function squareAround({ x, y }: Point, radius: number): Box {
  return { x: x - radius, y: y - radius, width: 2 * radius, height: 2 * radius };
}

function sketch(graph: Graph, stretch: Point) {
  const centres = new Map(graph.nodes.map((node) => [node.id, pointOf(node.layout, stretch)!]));
  const nodes = graph.nodes.map((node) => {
    const { x, y } = centres.get(node.id)!;
    const kind = node.initial ? undefined : node.labels.find(({ role }) => role === "kind");
    const labels = node.labels.filter((label) => label !== kind);
    return {
      node,
      sign: kind && { ...kind, text: kind.text[0]!.toUpperCase(), whole: kind.text },
      box: { x, y, width: 2 * RADIUS, height: 2 * RADIUS },
      wishes: wishesOf(
        { ...node, labels },
        { x: x + RADIUS + 4, y: y - RADIUS },
        [{ x, y }],
        stretch,
      ),
    };
  });
  const edges = graph.edges.map((edge) => {
    const [from, to] = [centres.get(edge.from)!, centres.get(edge.to)!];
    const given = member(edge.layout, "nails");
    const nails = Array.isArray(given) ? given.flatMap((nail) => pointOf(nail, stretch) ?? []) : [];
    if (from === to && nails.length === 0)
      nails.push({ x: from.x - 20, y: from.y - 44 }, { x: from.x + 20, y: from.y - 44 });
    const points = [rim(from, nails[0] ?? to), ...nails, rim(to, nails.at(-1) ?? from)];
    return { edge, points, wishes: wishesOf(edge, middleOf(points), points, stretch) };
  });
  return {
    nodes,
    edges,
    wishes: [...nodes, ...edges].flatMap(({ wishes }) => wishes),
    obstacles: [
      ...nodes.map(({ box }) => squareAround(box, RADIUS)),
      ...edges.map(({ points }) => squareAround(points.at(-1)!, ARROW_RADIUS)),
    ],
  };
}

export function drawAsGiven(graph: Graph): Drawing {
  const isRoomy = (stretch: Point) => {
    const { wishes, obstacles } = sketch(graph, stretch);
    return shareDisplaced(wishes, obstacles) <= TOLERATED_SHARE;
  };
  const { nodes, edges, wishes, obstacles } = sketch(
    graph,
    STRETCHES.find(isRoomy) ?? STRETCHES.at(-1)!,
  );
  const placed = placeLabels(
    wishes,
    obstacles,
    edges.map(({ points }) => points),
  );
  const labelled = <Item extends { wishes: Wish[] }>(item: Item) => ({
    ...item,
    labels: item.wishes.flatMap((wish) => placed.get(wish)!),
  });
  return { nodes: nodes.map(labelled), edges: edges.map(labelled), smooth: false };
}
