/** Where the badges of marks go, so that they hide as little as they can of a drawing. */
import {
  type Box,
  type Drawing,
  type Marks,
  type PlacedEdge,
  type PlacedLabel,
  type PlacedNode,
  type Point,
  type Size,
  middleOf,
  sizeOf,
} from "./drawing";
import { Occupancy, samplesOf } from "./labels";

const HEIGHT = 16;
/** In square pixels hidden, what it costs an edge's badge to stand beside its line. */
const COST_OF_LEAVING = 60;

interface Place extends Point {
  cost?: number;
}

export function badgeSize(text: string): Size {
  return { width: sizeOf([{ role: "", text }]).width + 10, height: HEIGHT };
}

function around({ x, y }: Point, { width, height }: Size): Box {
  return { x: x - width / 2, y: y - height / 2, width, height };
}

function inkOf(label: PlacedLabel): Box {
  const { width, height } = sizeOf([label]);
  return {
    x: label.x - (label.centred ? width / 2 : 0),
    y: label.y + 2,
    width,
    height: height - 4,
  };
}

/** On the line, near its middle, or else beside it; or beside labels that sit on the line. */
function edgePlaces({ points, labels }: PlacedEdge, { width }: Size): Place[] {
  const [first] = labels;
  if (first?.centred) return [{ x: first.x + sizeOf(labels).width / 2 + 12, y: first.y + 7 }];
  const middle = middleOf(points);
  const away = ({ x, y }: Point) => Math.hypot(x - middle.x, y - middle.y);
  // The ends of the line lie too near the locations.
  const others = samplesOf(points).slice(2, -3);
  const onLine = [middle, ...others.sort((one, other) => away(one) - away(other))];
  const beside = [-1, 1].flatMap((side) => [
    { x: middle.x, y: middle.y + (side * HEIGHT) / 2, cost: COST_OF_LEAVING },
    { x: middle.x + (side * width) / 2, y: middle.y, cost: COST_OF_LEAVING },
  ]);
  return [...onLine, ...beside];
}

/** At a corner. The labels of a box are inside it, and those of a circle around it. */
function nodePlaces({ box, labels }: PlacedNode, { width }: Size): Place[] {
  if (labels[0]?.centred) return [{ x: box.x + box.width / 2, y: box.y - box.height / 2 }];
  return [-1, 1].flatMap((down) =>
    [1, -1].map((across) => ({
      x: box.x + across * (box.width / 2 + (width - HEIGHT) / 2),
      y: box.y + down * (box.height / 2 + 1),
    })),
  );
}

/** Each takes the first of its places that hides the least. Locations have fewer, and go first. */
export function placeBadges({ nodes, edges }: Drawing, marks?: Marks) {
  const taken = new Occupancy();
  for (const { box } of nodes) taken.add(around(box, box));
  for (const label of [...nodes, ...edges].flatMap(({ labels }) => labels)) taken.add(inkOf(label));
  const placed = new Map<PlacedNode | PlacedEdge, Point>();
  for (const owner of [...nodes, ...edges]) {
    const isNode = "node" in owner;
    const mark = isNode
      ? marks?.locations?.get(owner.node.id)
      : marks?.edges?.get(owner.edge.index ?? -1);
    if (!mark?.badge) continue;
    const size = badgeSize(mark.badge);
    const best = (isNode ? nodePlaces(owner, size) : edgePlaces(owner, size))
      .map((at) => ({ at, cost: (at.cost ?? 0) + taken.areaUnder(around(at, size)) }))
      .reduce((least, each) => (each.cost < least.cost ? each : least));
    taken.add(around(best.at, size));
    placed.set(owner, best.at);
  }
  return placed;
}
