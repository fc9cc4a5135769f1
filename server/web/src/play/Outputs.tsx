/** The outputs that the user can give, each with the delays at which the model allows it. */
import { useState } from "preact/hooks";
import type { Allowed } from "../api/documents";
import { formatWindow, shorten } from "../words";

/** More outputs than this are typed, with suggestions, in place of a button for each. */
const MOST_BUTTONS = 16;
const MOST_SUGGESTIONS = 100;

interface Props {
  outputs: string[];
  allowed?: Allowed;
  disabled: boolean;
  onChoose: (output: string) => void;
}

function windowsOf(output: string, allowed?: Allowed): string {
  const windows = allowed?.outputs.find(({ action }) => action === output)?.windows ?? [];
  return windows.map(formatWindow).join(" ");
}

function TypedOutput({ outputs, allowed, disabled, onChoose }: Props) {
  const [typed, setTyped] = useState("");
  return (
    <div class="row">
      <input
        aria-label="Output"
        list="outputs"
        size={14}
        value={typed}
        onInput={(event) => setTyped(event.currentTarget.value)}
      />
      <datalist id="outputs">
        {outputs
          .filter((output) => output.includes(typed))
          .slice(0, MOST_SUGGESTIONS)
          .map((output) => (
            <option value={output} label={windowsOf(output, allowed)} />
          ))}
      </datalist>
      <button disabled={disabled || !typed} onClick={() => onChoose(typed)}>
        Give output
      </button>
    </div>
  );
}

export function Outputs(props: Props) {
  const { allowed, disabled, onChoose } = props;
  const due = allowed?.outputs.map(({ action }) => action) ?? [];
  const outputs = [...new Set([...props.outputs, ...due])];
  const isCrowded = outputs.length > MOST_BUTTONS;
  return (
    <>
      <div class="outputs">
        {(isCrowded ? due.slice(0, MOST_BUTTONS) : outputs).map((output) => {
          const windows = windowsOf(output, allowed);
          return (
            <button
              key={output}
              class={`output ${allowed && !windows ? "unexpected" : ""}`}
              aria-label={`${output}!`}
              title={allowed && (windows ? `Allowed after ${windows}` : "Not allowed now")}
              disabled={disabled}
              onClick={() => onChoose(output)}
            >
              {output}! {windows && <small>{shorten(windows, 28)}</small>}
            </button>
          );
        })}
      </div>
      {isCrowded && <TypedOutput {...props} outputs={outputs} />}
    </>
  );
}
