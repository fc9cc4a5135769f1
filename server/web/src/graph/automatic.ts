/** Layout in layers, by dagre. Its cost grows steeply, so callers keep within the two limits. */
import dagre from "@dagrejs/dagre";
import {
  type Box,
  type Drawing,
  type Graph,
  type GraphEdge,
  type PlacedEdge,
  type Point,
  sizeOf,
  stack,
} from "./drawing";

export const MOST_NODES = 40;
export const MOST_EDGES = 90;
const LOOP_REACH = 34;
const LOOP_GAP = 6;

/** Where the line from the box's centre to a point leaves the box. */
function border(box: Box, towards: Point): Point {
  const [dx, dy] = [towards.x - box.x, towards.y - box.y];
  const share =
    1 / Math.max(Math.abs(dx) / (box.width / 2 + 2), Math.abs(dy) / (box.height / 2 + 2), 1);
  return { x: box.x + dx * share, y: box.y + dy * share };
}

/** Loops share one arc on their node's right, with their labels in a column beside it. */
function placeLoops(box: Box, loops: GraphEdge[]): PlacedEdge[] {
  const x = box.x + box.width / 2 + 1;
  const points = [
    { x, y: box.y - 8 },
    { x: x + 26, y: box.y - 18 },
    { x: x + 26, y: box.y + 18 },
    { x, y: box.y + 8 },
  ];
  let top = box.y - loopsSize(loops).height / 2;
  return loops.map((edge) => {
    const height = sizeOf(edge.labels).height + LOOP_GAP;
    top += height;
    return {
      edge,
      points,
      labels: stack(edge.labels, { x: x + LOOP_REACH, y: top - height / 2 }, false),
    };
  });
}

function loopsSize(loops: GraphEdge[]) {
  const { width, height } = sizeOf(loops.flatMap((edge) => edge.labels));
  return {
    width: loops.length > 0 ? width + LOOP_REACH : 0,
    height: height + loops.length * LOOP_GAP,
  };
}

function layOut(
  graph: Graph,
  sizes: Map<string, { width: number; height: number }>,
  links: GraphEdge[],
) {
  // Dagre keys plain objects by name, so it gets numbers in place of the model's names.
  const keys = new Map(graph.nodes.map((node, index) => [node.id, `n${index}`]));
  const key = (id: string) => keys.get(id)!;
  const layers = new dagre.graphlib.Graph({ multigraph: true });
  layers.setGraph({ nodesep: 20, edgesep: 14, ranksep: 40 });
  for (const node of graph.nodes.toSorted((a, b) => Number(b.initial) - Number(a.initial)))
    layers.setNode(key(node.id), { ...sizes.get(node.id) });
  const routes = links.map((edge, index) => {
    const route = {
      ...sizeOf(edge.labels),
      labelpos: "r",
      labeloffset: 7,
      x: 0,
      y: 0,
      points: [] as Point[],
    };
    layers.setEdge(key(edge.from), key(edge.to), route, `e${index}`);
    return { edge, route };
  });
  dagre.layout(layers);
  return { routes, centreOf: (id: string): Point => layers.node(key(id)) };
}

export function drawAutomatically(graph: Graph): Drawing {
  const parts = graph.nodes.map((node) => {
    const text = sizeOf(node.labels);
    const loops = graph.edges.filter((edge) => edge.from === node.id && edge.to === node.id);
    return {
      node,
      loops,
      width: text.width + 28,
      height: text.height + 16,
      beside: loopsSize(loops),
    };
  });
  const sizes = new Map(
    parts.map(({ node, width, height, beside }) => [
      node.id,
      { width: width + beside.width, height: Math.max(height, beside.height) },
    ]),
  );
  const { routes, centreOf } = layOut(
    graph,
    sizes,
    graph.edges.filter((edge) => edge.from !== edge.to),
  );
  const nodes = parts.map(({ node, loops, width, height, beside }) => {
    const { x, y } = centreOf(node.id);
    const box = { x: x - beside.width / 2, y, width, height };
    return { node, loops, box, labels: stack(node.labels, box, true) };
  });
  const boxes = new Map(nodes.map(({ node, box }) => [node.id, box]));
  const links = routes.map(({ edge, route }) => {
    const bends = route.points.slice(1, -1);
    const points = [
      border(boxes.get(edge.from)!, bends[0]!),
      ...bends,
      border(boxes.get(edge.to)!, bends.at(-1)!),
    ];
    return {
      edge,
      points,
      labels: stack(edge.labels, { x: route.x - sizeOf(edge.labels).width / 2, y: route.y }, false),
    };
  });
  return {
    nodes,
    edges: [...links, ...nodes.flatMap(({ box, loops }) => placeLoops(box, loops))],
    smooth: true,
  };
}
