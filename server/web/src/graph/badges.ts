/** Where the badge of a mark goes, so that it hides no label of its edge or location. */
import {
  type PlacedEdge,
  type PlacedLabel,
  type PlacedNode,
  type Point,
  middleOf,
  sizeOf,
} from "./drawing";
import { overlap, samplesOf } from "./labels";

/** The first of the places that covers the fewest labels. */
function freest(places: Point[], labels: PlacedLabel[], badge: string): Point {
  const { width } = sizeOf([{ role: "", text: `${badge} ` }]);
  const covered = ({ x, y }: Point) =>
    labels.filter((label) =>
      overlap({ x: x - width / 2, y: y - 6, width, height: 12 }, { ...label, ...sizeOf([label]) }),
    ).length;
  return places.reduce((best, place) => (covered(place) < covered(best) ? place : best));
}

/** On the line, near its middle; or beside labels that sit on the line. */
export function edgeBadgePlace({ points, labels }: PlacedEdge, badge: string): Point {
  const [first] = labels;
  if (first?.centred) return { x: first.x + sizeOf(labels).width / 2 + 12, y: first.y + 7 };
  const middle = middleOf(points);
  const away = ({ x, y }: Point) => Math.hypot(x - middle.x, y - middle.y);
  // The ends of the line lie too near the locations.
  const others = samplesOf(points).slice(2, -3);
  return freest([middle, ...others.sort((one, other) => away(one) - away(other))], labels, badge);
}

/** At a corner. The labels of a box are inside it, and those of a circle around it. */
export function nodeBadgePlace({ box, labels }: PlacedNode, badge: string): Point {
  const corners = [-1, 1].flatMap((down) =>
    [1, -1].map((across) => ({
      x: box.x + (across * box.width) / 2,
      y: box.y + (down * box.height) / 2,
    })),
  );
  return labels[0]?.centred ? corners[0]! : freest(corners, labels, badge);
}
