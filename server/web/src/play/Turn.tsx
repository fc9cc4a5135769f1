/** What the user, as the implementation, can do about the tester's next move. */
import { useState } from "preact/hooks";
import type { Move, Step } from "../api/documents";
import { isTime, toTicks } from "../time";
import { Card } from "../ui/parts";
import { describeMove, formatWindow } from "../words";

/** More outputs than this are typed, with suggestions, in place of a button for each. */
const MOST_BUTTONS = 16;

function objection(move: Move, delay: string): string | undefined {
  if (!isTime(delay)) return "A delay is a decimal, such as 1.5.";
  if (move.kind === "wait" || move.latest === null) return undefined;
  const isLate = toTicks(delay) + (move.latest_excluded ? 1n : 0n) > toTicks(move.latest);
  return isLate ? `By then the tester will have sent ${move.action}.` : undefined;
}

function Outputs({
  outputs,
  disabled,
  onChoose,
}: {
  outputs: string[];
  disabled: boolean;
  onChoose: (output: string) => void;
}) {
  const [typed, setTyped] = useState("");
  if (outputs.length <= MOST_BUTTONS)
    return (
      <>
        {outputs.map((output) => (
          <button class="output" disabled={disabled} onClick={() => onChoose(output)}>
            {output}!
          </button>
        ))}
      </>
    );
  return (
    <>
      <input
        aria-label="Output"
        list="outputs"
        value={typed}
        onInput={(event) => setTyped(event.currentTarget.value)}
      />
      <datalist id="outputs">
        {outputs
          .filter((output) => output.includes(typed))
          .slice(0, 100)
          .map((output) => (
            <option value={output} />
          ))}
      </datalist>
      <button disabled={disabled || !outputs.includes(typed)} onClick={() => onChoose(typed)}>
        Give output
      </button>
    </>
  );
}

export function Turn({
  move,
  outputs,
  onStep,
}: {
  move: Move;
  outputs: string[];
  onStep: (step: Step) => void;
}) {
  const [text, setText] = useState("0");
  const delay = text.trim();
  const problem = objection(move, delay);
  const silence =
    move.kind === "send"
      ? { delay: move.delay, action: move.action }
      : { delay: move.delay ?? delay };
  return (
    <Card title="You are the implementation">
      <div class="turn">
        <div>
          <h3>The tester's next move</h3>
          <p class="move" aria-live="polite">
            {describeMove(move)}
          </p>
          {move.kind === "send" && (
            <p class="muted">
              Any delay in {formatWindow({ ...move, earliest: move.delay })} will do, unless you
              speak first.
            </p>
          )}
        </div>
        <div>
          <h3>Give an output</h3>
          <div class="row">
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
            <Outputs
              outputs={outputs}
              disabled={Boolean(problem)}
              onChoose={(action) => onStep({ delay, action })}
            />
          </div>
          {problem && (
            <p class="bad" role="alert">
              {problem}
            </p>
          )}
        </div>
        <div>
          <h3>Or say nothing</h3>
          <div class="row">
            <button
              class="primary"
              disabled={move.delay === null && Boolean(problem)}
              onClick={() => onStep(silence)}
            >
              Stay silent
            </button>
            <span class="muted">
              {move.kind === "send"
                ? `The tester then sends ${move.action}.`
                : `A delay of ${silence.delay} passes.`}
            </span>
          </div>
        </div>
      </div>
    </Card>
  );
}
