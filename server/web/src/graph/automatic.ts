/** Layout in layers, by dagre. Its cost grows steeply, so callers keep within the two limits. */
import dagre from "@dagrejs/dagre";
import {
  type Box,
  type Drawing,
  type Graph,
  type GraphEdge,
  type GraphNode,
  type Size,
  type PlacedEdge,
  type Point,
  frameOf,
  sizeOf,
  stack,
} from "./drawing";

export const MOST_NODES = 30;
export const MOST_EDGES = 60;
const LOOP_REACH = 28;
const LOOP_GAP = 6;
/** Width to height of the panes that drawings are shown in. */
const PANE_SHAPE = 4 / 3;

type Direction = "TB" | "LR";
type Side = "right" | "top";

/** Where the line from the box's centre to a point leaves the box. */
function border(box: Box, towards: Point): Point {
  const [dx, dy] = [towards.x - box.x, towards.y - box.y];
  const share =
    1 / Math.max(Math.abs(dx) / (box.width / 2 + 2), Math.abs(dy) / (box.height / 2 + 2), 1);
  return { x: box.x + dx * share, y: box.y + dy * share };
}

/** Loops keep clear of other edges, which run along the direction, and end at a leaf. */
function loopSide(graph: Graph, node: GraphNode, direction: Direction): Side {
  const ends = graph.edges
    .map(({ from, to }) => [from, to])
    .filter((pair) => pair.includes(node.id));
  const isLeaf = !node.initial && new Set(ends.flat()).size <= 2;
  return direction === "TB" || isLeaf ? "right" : "top";
}

function loopRoom(loops: GraphEdge[], side: Side): Size {
  if (loops.length === 0) return { width: 0, height: 0 };
  const { width, height } = sizeOf(loops.flatMap((edge) => edge.labels));
  const gaps = loops.length * LOOP_GAP;
  return side === "right"
    ? { width: width + LOOP_REACH, height: height + gaps }
    : { width, height: height + gaps + LOOP_REACH };
}

/** A node's loops share one arc, and their labels form a column beyond it. */
function placeLoops(box: Box, loops: GraphEdge[], side: Side): PlacedEdge[] {
  const isAbove = side === "top";
  const at = (out: number, along: number) =>
    isAbove
      ? { x: box.x + along, y: box.y - box.height / 2 - out }
      : { x: box.x + box.width / 2 + out, y: box.y + along };
  const points = [at(1, -9), at(19, -11), at(20, 9), at(2, 9)];
  const room = loopRoom(loops, side);
  let top = isAbove ? at(room.height, 0).y : box.y - room.height / 2;
  return loops.map((edge) => {
    const height = sizeOf(edge.labels).height + LOOP_GAP;
    top += height;
    return {
      edge,
      points,
      labels: stack(edge.labels, { x: at(LOOP_REACH, 0).x, y: top - height / 2 }, isAbove),
    };
  });
}

function layOut(graph: Graph, sizes: Map<string, Size>, direction: Direction) {
  const links = graph.edges.filter((edge) => edge.from !== edge.to);
  // Dagre keys plain objects by name, so it gets numbers in place of the model's names.
  const keys = new Map(graph.nodes.map((node, index) => [node.id, `n${index}`]));
  const key = (id: string) => keys.get(id)!;
  const layers = new dagre.graphlib.Graph({ multigraph: true });
  layers.setGraph({
    rankdir: direction,
    nodesep: 12,
    edgesep: 12,
    ranksep: direction === "TB" ? 32 : 130,
  });
  for (const node of graph.nodes.toSorted((a, b) => Number(b.initial) - Number(a.initial)))
    layers.setNode(key(node.id), { ...sizes.get(node.id) });
  const routes = links.map((edge, index) => {
    const route = {
      ...sizeOf(edge.labels),
      labelpos: "c",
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

/** A node's box, how far it lies from the middle of its place, and the size of that place. */
function measure(node: GraphNode, loops: GraphEdge[], side: Side) {
  const text = sizeOf(node.labels);
  const [width, height] = [text.width + 28, text.height + 16];
  const room = loopRoom(loops, side);
  return side === "right"
    ? {
        box: { x: -room.width / 2, y: 0, width, height },
        place: { width: width + room.width, height: Math.max(height, room.height) },
      }
    : {
        box: { x: 0, y: room.height / 2, width, height },
        place: { width: Math.max(width, room.width), height: height + room.height },
      };
}

function drawTowards(graph: Graph, direction: Direction): Drawing {
  const parts = graph.nodes.map((node) => {
    const loops = graph.edges.filter((edge) => edge.from === node.id && edge.to === node.id);
    const side = loopSide(graph, node, direction);
    return { node, loops, side, ...measure(node, loops, side) };
  });
  const places = new Map(parts.map(({ node, place }) => [node.id, place]));
  const { routes, centreOf } = layOut(graph, places, direction);
  const nodes = parts.map(({ node, loops, side, box: relative }) => {
    const { x, y } = centreOf(node.id);
    const box = { ...relative, x: x + relative.x, y: y + relative.y };
    return { node, loops, side, box, labels: stack(node.labels, box, true) };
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
      labels: stack(edge.labels, route, true),
    };
  });
  return {
    nodes,
    edges: [...links, ...nodes.flatMap(({ box, loops, side }) => placeLoops(box, loops, side))],
    smooth: true,
  };
}

/** Downwards or to the right, whichever can be shown larger. */
export function drawAutomatically(graph: Graph): Drawing {
  const extent = (drawing: Drawing) => {
    const { width, height } = frameOf(drawing);
    return Math.max(width, height * PANE_SHAPE);
  };
  const [down, right] = [drawTowards(graph, "TB"), drawTowards(graph, "LR")];
  return extent(right) < extent(down) ? right : down;
}
