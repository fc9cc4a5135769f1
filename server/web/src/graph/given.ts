/** The layout that a model carries. A `layout` may be any object, so nothing in it is trusted. */
import { type Drawing, type Graph, type Label, type Point, stack } from "./drawing";

const RADIUS = 12;

function member(value: unknown, key: string): unknown {
  return typeof value === "object" && value ? (value as Record<string, unknown>)[key] : undefined;
}

function pointOf(value: unknown): Point | undefined {
  const [x, y] = [parseFloat(String(member(value, "x"))), parseFloat(String(member(value, "y")))];
  return Number.isFinite(x + y) ? { x, y } : undefined;
}

function placeLabels(labels: Label[], layout: unknown, near: Point) {
  return stack(labels, near, false).map((label) => ({
    ...label,
    ...pointOf(member(member(layout, "labels"), label.role)),
  }));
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

export function drawAsGiven(graph: Graph): Drawing {
  const centres = new Map(graph.nodes.map((node) => [node.id, pointOf(node.layout)!]));
  const nodes = graph.nodes.map((node) => {
    const { x, y } = centres.get(node.id)!;
    return {
      node,
      box: { x, y, width: 2 * RADIUS, height: 2 * RADIUS },
      labels: placeLabels(node.labels, node.layout, { x: x + RADIUS + 4, y: y - RADIUS }),
    };
  });
  const edges = graph.edges.map((edge) => {
    const [from, to] = [centres.get(edge.from)!, centres.get(edge.to)!];
    const given = member(edge.layout, "nails");
    const nails = Array.isArray(given) ? given.flatMap((nail) => pointOf(nail) ?? []) : [];
    if (from === to && nails.length === 0)
      nails.push({ x: from.x - 20, y: from.y - 44 }, { x: from.x + 20, y: from.y - 44 });
    const middle = nails.at(-1) ?? { x: (from.x + to.x) / 2, y: (from.y + to.y) / 2 };
    return {
      edge,
      points: [rim(from, nails[0] ?? to), ...nails, rim(to, nails.at(-1) ?? from)],
      labels: placeLabels(edge.labels, edge.layout, middle),
    };
  });
  return { nodes, edges, smooth: false };
}
