/** A trace with one row for each step, above the windows that were allowed at the deciding one. */
import { useState } from "preact/hooks";
import type { Allowed, Judgement, Network, Step, Window } from "../api/documents";
import { formatTicks, roundTimes, toTicks } from "../time";
import { toneOf } from "../ui/parts";
import { formatWindow, shorten } from "../words";

const [LEFT, WIDTH, RIGHT, TOP, ROW] = [170, 310, 130, 30, 26];
const SHOWN_STEPS = 12;
const SHOWN_OUTPUTS = 24;

interface TimedStep {
  index: number;
  start: bigint;
  end: bigint;
  action?: string | null;
}
interface Row {
  y: number;
  x: (time: bigint) => number;
}

function withTimes(trace: Step[]): TimedStep[] {
  let end = 0n;
  return trace.map(({ delay = 0, at, action }, index) => {
    const start = end;
    end = at === undefined ? start + toTicks(delay) : toTicks(at);
    return { index, start, end, action };
  });
}

function allowedRows(allowed?: Allowed): { name: string; windows: Window[] }[] {
  if (!allowed) return [];
  const silence = {
    earliest: 0,
    latest: allowed.silence,
    latest_excluded: allowed.silence_excluded,
  };
  return [
    ...allowed.outputs
      .slice(0, SHOWN_OUTPUTS)
      .map(({ action, windows }) => ({ name: `${action}!`, windows })),
    { name: "silence", windows: [silence] },
  ];
}

function Caption({
  text,
  x,
  y,
  length,
  style,
}: {
  text: string;
  x: number;
  y: number;
  length: number;
  style?: string;
}) {
  return (
    <text class={style} x={x} y={y + 4}>
      {shorten(text, length)}
      {text.length > length && <title>{text}</title>}
    </text>
  );
}

function StepRow({
  step,
  alphabet,
  judgement,
  x,
  y,
}: Row & {
  step: TimedStep;
  alphabet?: Pick<Network, "inputs" | "outputs">;
  judgement?: Judgement;
}) {
  const kind =
    !step.action || !alphabet
      ? "internal"
      : alphabet.inputs?.includes(step.action)
        ? "input"
        : "output";
  const decided = judgement?.step ?? Infinity;
  const name = `${step.action ?? "silence"}${{ input: "?", output: "!", internal: "" }[kind]}`;
  const shape = {
    input: "m-6,-5h12l-6,11Z",
    output: "m-6,5h12l-6,-11Z",
    internal: "m-1.5,-6h3v12h-3Z",
  }[kind];
  const verdict = step.index === decided && judgement?.verdict;
  return (
    <g class={`step ${kind} ${step.index > decided ? "unjudged" : ""}`}>
      {verdict && (
        <rect
          class={`deciding ${toneOf(verdict)}`}
          y={y - ROW / 2}
          width={LEFT + WIDTH + RIGHT}
          height={ROW}
          rx="5"
        />
      )}
      <text x="8" y={y + 4}>
        {step.index}
      </text>
      <Caption
        style="action"
        text={name}
        x={22 + 7 * String(step.index).length}
        y={y}
        length={17}
      />
      <path class="wait" d={`M${x(step.start)},${y}H${x(step.end)}`} />
      <path class="event" d={`M${x(step.end)},${y}${shape}`} />
      <Caption
        text={`+${formatTicks(step.end - step.start)}${verdict ? ` ← ${verdict}` : ""}`}
        x={LEFT + WIDTH + 12}
        y={y}
        length={17}
      />
    </g>
  );
}

function WindowRow({
  name,
  windows,
  start,
  x,
  y,
}: Row & { name: string; windows: Window[]; start: bigint }) {
  return (
    <g class="window good">
      <Caption style="action" text={name} x={29} y={y} length={17} />
      {windows.map((window) => {
        const from = x(start + toTicks(window.earliest));
        const to = window.latest === null ? LEFT + WIDTH + 6 : x(start + toTicks(window.latest));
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
      <Caption text={windows.map(formatWindow).join(" ")} x={LEFT + WIDTH + 12} y={y} length={17} />
    </g>
  );
}

export function Timeline({
  trace,
  alphabet,
  judgement,
}: {
  trace: Step[];
  alphabet?: Pick<Network, "inputs" | "outputs">;
  judgement?: Judgement;
}) {
  const [page, setPage] = useState<number>();
  if (trace.length === 0) return <p class="empty">No steps.</p>;
  const last = Math.min(trace.length, page ?? (judgement?.step ?? Infinity) + 3);
  const steps = withTimes(trace).slice(
    Math.max(0, last - SHOWN_STEPS),
    Math.max(last, SHOWN_STEPS),
  );
  const [first, final] = [steps[0]!, steps.at(-1)!];
  const deciding = steps.find((step) => step.index === judgement?.step);
  const allowed = deciding ? allowedRows(judgement?.allowed) : [];
  const ends = allowed
    .flatMap((row) => row.windows)
    .map((window) => deciding!.start + toTicks(window.latest ?? window.earliest));
  const end = ends.reduce((most, each) => (each > most ? each : most), final.end);
  const used = end > first.start ? end - first.start : toTicks(1);
  // A window without an end must not look like a point.
  const isEndless = allowed.some((row) => row.windows.some((window) => window.latest === null));
  const span = isEndless ? used + used / 4n : used;
  const x = (time: bigint) => LEFT + (Number(time - first.start) / Number(span)) * WIDTH;
  const y = (row: number) => TOP + (row + 0.5) * ROW;
  const height = TOP + ROW * (steps.length + (allowed.length && allowed.length + 1)) + 4;
  const listed = deciding && judgement?.allowed?.listed;

  return (
    <>
      <svg
        class="timeline"
        viewBox={`0 0 ${LEFT + WIDTH + RIGHT} ${height}`}
        role="group"
        aria-label="Timeline"
      >
        <text x="8" y="18">
          step
        </text>
        <text x={LEFT - 16} y="18" text-anchor="end">
          time
        </text>
        <text x={LEFT + WIDTH + 26} y="18">
          delay
        </text>
        {roundTimes(first.start, first.start + span, formatTicks(end).length > 5 ? 2 : 6).map(
          (time) => (
            <g>
              <path class="grid" d={`M${x(time)},${TOP - 6}V${height}`} />
              <text x={x(time)} y="18" text-anchor="middle">
                {formatTicks(time)}
              </text>
            </g>
          ),
        )}
        {steps.map((step, row) => (
          <StepRow step={step} alphabet={alphabet} judgement={judgement} x={x} y={y(row)} />
        ))}
        {allowed.length > 0 && (
          <text class="axis" x="8" y={y(steps.length) + 8}>
            Allowed at step {judgement?.step}, as delays since the step before
          </text>
        )}
        {allowed.map((row, index) => (
          <WindowRow {...row} start={deciding!.start} x={x} y={y(steps.length + 1 + index)} />
        ))}
      </svg>
      {listed && <p class="note">Windows are listed only for delays in {formatWindow(listed)}.</p>}
      {allowed.length > 0 && judgement!.allowed!.outputs.length > SHOWN_OUTPUTS && (
        <p class="note">Only the first {SHOWN_OUTPUTS} allowed outputs are shown.</p>
      )}
      {trace.length > SHOWN_STEPS && (
        <div class="note row">
          Steps {first.index} to {final.index} of {trace.length}
          <button disabled={first.index === 0} onClick={() => setPage(first.index)}>
            Earlier
          </button>
          <button
            disabled={final.index + 1 === trace.length}
            onClick={() => setPage(final.index + 1 + SHOWN_STEPS)}
          >
            Later
          </button>
        </div>
      )}
    </>
  );
}
