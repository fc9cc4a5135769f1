/** What the user, as the implementation, can do about the tester's next move. */
import { useState } from "preact/hooks";
import type { Allowed, Move, Step } from "../api/documents";
import { type Time, isTime, toTicks } from "../time";
import { Card } from "../ui/parts";
import { describeMove, formatWindow } from "../words";
import { Outputs } from "./Outputs";
import { useLostFocus } from "./focus";
import { silentStep } from "./runs";

interface Props {
  move: Move;
  outputs: string[];
  /** What the model allows next, if that is known. */
  allowed?: Allowed;
  isAutoplaying: boolean;
  onStep: (step: Step) => void;
  onSimulate: () => void;
  onAutoplay: (isOn: boolean) => void;
}

function objection(move: Move, delay: string): string | undefined {
  if (!isTime(delay)) return "A delay is a decimal, such as 1.5.";
  if (move.kind === "wait" || move.latest === null) return undefined;
  const isLate = toTicks(delay) + (move.latest_excluded ? 1n : 0n) > toTicks(move.latest);
  return isLate ? `By then the tester will have sent ${move.action}.` : undefined;
}

/** The deadline, in words, if a silence this long would miss it. Null is a silence without end. */
function missedDeadline(silence: Time | null, allowed?: Allowed): string | undefined {
  if (!allowed || allowed.silence === null) return undefined;
  const longest = toTicks(allowed.silence) - (allowed.silence_excluded ? 1n : 0n);
  if (silence !== null && toTicks(silence) <= longest) return undefined;
  return `${allowed.silence_excluded ? "just before" : "of"} ${allowed.silence}`;
}

/** A tester waits a little past a deadline, to see whether it is kept. That is no time to use. */
function NextMove({ move, allowed }: Pick<Props, "move" | "allowed">) {
  const deadline = move.kind === "wait" && missedDeadline(move.delay, allowed);
  return (
    <div>
      <h3>The tester's next move</h3>
      <p class="move" aria-live="polite">
        {deadline
          ? `${describeMove({ ...move, delay: null })}, with a deadline ${deadline}`
          : describeMove(move)}
      </p>
      {move.kind === "send" && (
        <p class="muted">
          Any delay in {formatWindow({ ...move, earliest: move.delay })} will do, unless you speak
          first.
        </p>
      )}
      {move.kind === "send" && move.warning && <p class="unsure">△ {move.warning}</p>}
    </div>
  );
}

function Simulator({ isAutoplaying, onSimulate, onAutoplay }: Props) {
  return (
    <div>
      <h3>Let a correct program answer</h3>
      <div class="row">
        <button class="primary" ref={useLostFocus<HTMLButtonElement>()} onClick={onSimulate}>
          Simulate a step
        </button>
        <button onClick={() => onAutoplay(!isAutoplaying)}>
          {isAutoplaying ? "Pause" : "Autoplay"}
        </button>
      </div>
    </div>
  );
}

function Silence({ move, allowed, onStep, delay }: Props & { delay?: string }) {
  const step = silentStep(move) ?? { delay };
  const deadline = step.delay !== undefined && missedDeadline(step.delay, allowed);
  const outcome = step.action
    ? `The tester then sends ${step.action}.`
    : `A delay of ${step.delay ?? "your choice"} passes.`;
  return (
    <div class="silence">
      <button disabled={step.delay === undefined} onClick={() => onStep(step)}>
        Stay silent
      </button>
      <p class={deadline ? "bad" : "muted"}>
        {deadline ? `A silence of ${step.delay} misses the deadline ${deadline}.` : outcome}
      </p>
    </div>
  );
}

export function Turn(props: Props) {
  const { move, outputs, allowed, onStep } = props;
  const [text, setText] = useState("0");
  const delay = text.trim();
  const problem = objection(move, delay);
  return (
    <Card title="You are the implementation">
      <div class="turn">
        <NextMove move={move} allowed={allowed} />
        <Simulator {...props} />
        <div class="answer">
          <h3>Or answer yourself</h3>
          <label class="inline">
            After a delay of
            <input
              inputmode="decimal"
              size={7}
              value={text}
              aria-invalid={Boolean(problem)}
              onInput={(event) => setText(event.currentTarget.value)}
            />
          </label>
          {problem && (
            <p class="bad" role="alert">
              {problem}
            </p>
          )}
          <Outputs
            outputs={outputs}
            allowed={allowed}
            disabled={Boolean(problem)}
            onChoose={(action) => onStep({ delay, action })}
          />
          <Silence {...props} delay={problem ? undefined : delay} />
        </div>
      </div>
    </Card>
  );
}
