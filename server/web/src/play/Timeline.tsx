/** A trace with one row for each step, above the windows that were allowed at the deciding one. */
import { useMemo, useRef, useState } from "preact/hooks";
import type { Allowed, Judgement, Step, Window } from "../api/documents";
import { useSize } from "../graph/viewport";
import { formatTicks, roundTimes, toTicks } from "../time";
import { formatWindow } from "../words";
import {
  type Alphabet,
  type Axis,
  CHARACTER,
  ROW,
  StepRow,
  type TimedStep,
  WindowRow,
  withSign,
} from "./TimelineRows";

const TOP = 30;
const [NARROWEST, WIDEST] = [300, 860];
const SHOWN_STEPS = 12;
const SHOWN_OUTPUTS = 24;

interface Props {
  trace: Step[];
  alphabet?: Alphabet;
  judgement?: Judgement;
  /** The number of steps that the page around it has followed. A click on a row moves that. */
  position?: number;
  onMove?: (position: number) => void;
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
      .map(({ action, windows }) => ({ name: withSign(action, "!"), windows })),
    { name: "silence", windows: [silence] },
  ];
}

/** The time that the steps take up, with the windows that count from `origin`. */
function extentOf(steps: TimedStep[], windows: Window[], origin = 0n): [bigint, bigint] {
  const start = steps[0]!.start;
  const end = windows
    .map((window) => origin + toTicks(window.latest ?? window.earliest))
    .reduce((most, each) => (each > most ? each : most), steps.at(-1)!.end);
  const used = end > start ? end - start : toTicks(1);
  // A window without an end must not look like a point.
  return [start, start + used + (windows.some(({ latest }) => latest === null) ? used / 4n : 0n)];
}

function axisOf([start, end]: [bigint, bigint], width: number, lastIndex: number): Axis {
  const [left, right] = [Math.min(190, width * 0.36), width - Math.min(150, width * 0.27)];
  const x = (time: bigint) => left + (Number(time - start) / Number(end - start)) * (right - left);
  return { names: 22 + CHARACTER * String(lastIndex).length, left, right, width, x };
}

function Grid({ extent, axis, height }: { extent: [bigint, bigint]; axis: Axis; height: number }) {
  const { x, left, right } = axis;
  const room = 30 + 8 * formatTicks(roundTimes(...extent, 4).at(-1) ?? 0n).length;
  return (
    <>
      <text x="8" y="18">
        step
      </text>
      <text x={left - 26} y="18" text-anchor="end">
        time
      </text>
      <text x={right + 26} y="18">
        delay
      </text>
      {roundTimes(...extent, Math.max(2, Math.floor((right - left) / room))).map((time) => (
        <g>
          <path class="grid" d={`M${x(time)},${TOP - 6}V${height}`} />
          <text x={x(time)} y="18" text-anchor="middle">
            {formatTicks(time)}
          </text>
        </g>
      ))}
    </>
  );
}

function Chart({ steps, ...props }: Props & { steps: TimedStep[] }) {
  const frame = useRef<HTMLDivElement>(null);
  const width = Math.min(Math.max(useSize(frame).width - 16, NARROWEST), WIDEST);
  const deciding = steps.find((step) => step.index === props.judgement?.step);
  const allowed = deciding && props.judgement?.allowed;
  const rows = allowedRows(allowed);
  const windows = rows.flatMap((row) => row.windows);
  const extent = extentOf(steps, windows, deciding?.start);
  const axis = axisOf(extent, width, steps.at(-1)!.index);
  const y = (row: number) => TOP + (row + 0.5) * ROW;
  const height = TOP + ROW * (steps.length + (rows.length && rows.length + 1)) + 4;
  return (
    <div ref={frame}>
      <svg
        class="timeline"
        style={{ maxWidth: `${WIDEST}px` }}
        viewBox={`0 0 ${width} ${height}`}
        role="group"
        aria-label="Timeline"
      >
        <Grid extent={extent} axis={axis} height={height} />
        {steps.map((step, row) => (
          <StepRow {...props} step={step} axis={axis} y={y(row)} />
        ))}
        {allowed && (
          <text class="axis" x="8" y={y(steps.length) + 8}>
            Allowed at step {deciding.index}, as delays{width > 420 && " since the step before"}
          </text>
        )}
        {rows.map((row, index) => (
          <WindowRow {...row} start={deciding!.start} axis={axis} y={y(steps.length + 1 + index)} />
        ))}
      </svg>
      {allowed?.listed && (
        <p class="note">Windows are listed only for delays in {formatWindow(allowed.listed)}.</p>
      )}
      {allowed && allowed.outputs.length > SHOWN_OUTPUTS && (
        <p class="note">Only the first {SHOWN_OUTPUTS} allowed outputs are shown.</p>
      )}
    </div>
  );
}

export function Timeline(props: Props) {
  const { trace, judgement, position } = props;
  const timed = useMemo(() => withTimes(trace), [trace]);
  const centre = position ?? (judgement?.step ?? Infinity) + 1;
  // A page that the user has turned to lasts until the centre moves.
  const [page, setPage] = useState<{ centre: number; end: number }>();
  if (trace.length === 0) return <p class="empty">No steps.</p>;
  const end = Math.min(trace.length, page?.centre === centre ? page.end : centre + 2);
  const steps = timed.slice(Math.max(0, end - SHOWN_STEPS), Math.max(end, SHOWN_STEPS));
  const [first, last] = [steps[0]!.index, steps.at(-1)!.index];
  return (
    <>
      <Chart {...props} steps={steps} />
      {trace.length > SHOWN_STEPS && (
        <div class="note row">
          Steps {first} to {last} of {trace.length}
          <button
            class="small"
            disabled={first === 0}
            onClick={() => setPage({ centre, end: first })}
          >
            Earlier
          </button>
          <button
            class="small"
            disabled={last + 1 === trace.length}
            onClick={() => setPage({ centre, end: last + 1 + SHOWN_STEPS })}
          >
            Later
          </button>
        </div>
      )}
    </>
  );
}
