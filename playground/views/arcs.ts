// The arrows that show pairs. They are drawn over the finished layout, so that the graph keeps its own shape.

interface Point {
  readonly x: number;
  readonly y: number;
}

/** How far an arc bows, as a share of its length. Always to its left, which parts a pair from its reverse. */
const BOW = 0.18;
const GAP = 2;
const HEAD = 6;
const LOOP = 20;

const centreOf = (box: DOMRect): Point => ({ x: box.x + box.width / 2, y: box.y + box.height / 2 });

/** Where a line from the box's centre to a point leaves the box. */
function rim(box: DOMRect, towards: Point): Point {
  const { x, y } = centreOf(box);
  const [dx, dy] = [towards.x - x, towards.y - y];
  const share = Math.min((box.width / 2 + GAP) / Math.abs(dx), (box.height / 2 + GAP) / Math.abs(dy));
  return { x: x + dx * share, y: y + dy * share };
}

function arrow(start: Point, [first, second]: readonly Point[], end: Point): string {
  const angle = Math.atan2(second.y - end.y, second.x - end.x);
  const barb = (turn: number): string =>
    `${end.x + HEAD * Math.cos(angle + turn)} ${end.y + HEAD * Math.sin(angle + turn)}`;
  const curve = `M${start.x} ${start.y} C${first.x} ${first.y} ${second.x} ${second.y} ${end.x} ${end.y}`;
  return `${curve} M${end.x} ${end.y} L${barb(0.45)} M${end.x} ${end.y} L${barb(-0.45)}`;
}

/** The path data of an arrow between two vertices' boxes, or of a loop at the corner of one. */
export function arcBetween(from: DOMRect, to: DOMRect): string {
  if (from === to) {
    const { x, y } = from;
    const controls = [
      { x: x - LOOP, y: y + 4 },
      { x: x + 4, y: y - LOOP },
    ];
    return arrow({ x: x - GAP, y: y + 10 }, controls, { x: x + 10, y: y - GAP });
  }
  const [a, b] = [centreOf(from), centreOf(to)];
  const [dx, dy] = [b.x - a.x, b.y - a.y];
  const controls = [0.4, 0.6].map((along) => ({ x: a.x + dx * along + dy * BOW, y: a.y + dy * along - dx * BOW }));
  return arrow(rim(from, controls[0]), controls, rim(to, controls[1]));
}
