/** The rows of a timeline: a step, and the windows of an output. */
import type { Judgement, Network, Window } from "../api/documents";
import { formatTicks, toTicks } from "../time";
import { toneOf } from "../ui/parts";
import { formatWindow, shorten } from "../words";

export const ROW = 26;
export const CHARACTER = 7;
const SIGNS = { input: "?", output: "!", internal: "" };
const SHAPES = {
  input: "m-6,-5h12l-6,11Z",
  output: "m-6,5h12l-6,-11Z",
  internal: "m-1.5,-6h3v12h-3Z",
};

export type Alphabet = Pick<Network, "inputs" | "outputs" | "restart">;
export interface TimedStep {
  index: number;
  start: bigint;
  end: bigint;
  action?: string | null;
}
/** Names stand from `names` to `left`, and figures from `right` to `width`. Time runs between. */
export interface Axis {
  names: number;
  left: number;
  right: number;
  width: number;
  x: (time: bigint) => number;
}

function Caption(props: { text: string; from: number; to: number; y: number; style?: string }) {
  const { text, from, to, y, style } = props;
  const length = Math.floor((to - from) / CHARACTER);
  return (
    <text class={style} x={from} y={y + 4}>
      {shorten(text, length)}
      {text.length > length && <title>{text}</title>}
    </text>
  );
}

/** An alphabet may list an action with its values, or its family alone. */
function kindOf(action?: string | null, alphabet?: Alphabet): keyof typeof SIGNS {
  if (!action || !alphabet) return "internal";
  if (action === alphabet.restart?.action) return "input";
  const names = [action, action.replace(/\(.*/s, "")];
  return alphabet.inputs?.some((input) => names.includes(input)) ? "input" : "output";
}

export function withSign(action: string, sign: string): string {
  return action.endsWith(sign) ? action : action + sign;
}

interface StepProps {
  step: TimedStep;
  axis: Axis;
  y: number;
  alphabet?: Alphabet;
  judgement?: Judgement;
  position?: number;
  onMove?: (position: number) => void;
}

export function StepRow({ step, axis, y, alphabet, judgement, position, onMove }: StepProps) {
  const { index, start, end, action } = step;
  const { x, left, right, width } = axis;
  const kind = kindOf(action, alphabet);
  const decided = judgement?.step ?? Infinity;
  const verdict = index === decided && judgement?.verdict;
  const tone = verdict ? toneOf(verdict) : index + 1 === position && "busy";
  const isAhead = index > decided || index >= (position ?? Infinity);
  const delay = `+${formatTicks(end - start)}`;
  const marked = verdict && `${delay} ← ${verdict}`;
  return (
    <g
      class={`step ${kind} ${isAhead ? "unjudged" : ""} ${onMove ? "movable" : ""}`}
      onClick={onMove && (() => onMove(index + 1))}
    >
      <rect
        class={tone ? `deciding ${tone}` : "plain"}
        y={y - ROW / 2}
        width={width}
        height={ROW}
        rx="5"
      />
      <text x="8" y={y + 4}>
        {index}
      </text>
      <Caption
        style="action"
        text={withSign(action ?? "silence", SIGNS[kind])}
        from={axis.names}
        to={left - 8}
        y={y}
      />
      <path class="wait" d={`M${x(start)},${y}H${x(end)}`} />
      <path class="event" d={`M${x(end)},${y}${SHAPES[kind]}`} />
      <Caption
        text={marked && marked.length * CHARACTER <= width - right - 12 ? marked : delay}
        from={right + 12}
        to={width}
        y={y}
      />
    </g>
  );
}

interface WindowProps {
  name: string;
  windows: Window[];
  start: bigint;
  axis: Axis;
  y: number;
}

export function WindowRow({ name, windows, start, axis, y }: WindowProps) {
  const { x, left, right, width } = axis;
  return (
    <g class="window good">
      <Caption style="action" text={name} from={axis.names} to={left - 8} y={y} />
      {windows.map((window) => {
        const from = x(start + toTicks(window.earliest));
        const to = window.latest === null ? right + 6 : x(start + toTicks(window.latest));
        return (
          <g>
            <path d={`M${from},${y}H${to}`} />
            <circle class={window.earliest_excluded && "excluded"} cx={from} cy={y} r="4" />
            {window.latest !== null && (
              <circle class={window.latest_excluded && "excluded"} cx={to} cy={y} r="4" />
            )}
          </g>
        );
      })}
      <Caption text={windows.map(formatWindow).join(" ")} from={right + 12} to={width} y={y} />
    </g>
  );
}
