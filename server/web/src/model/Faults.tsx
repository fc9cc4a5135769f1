import { shorten } from "../words";
import { type Draft, nameOfPart } from "./draft";
import type { Fault } from "./review";

interface Props {
  draft: Draft;
  faults: Fault[];
  onChoose: (fault: Fault) => void;
  /** Takes the keys that a warning suggests for the specification. */
  onApply?: (suggestion: object) => void;
}

const LONGEST_MESSAGE = 320;

/** The keys that are suggested for the specification, in words. */
export function Suggestion({ keys }: { keys: object }) {
  const words = (value: object): string =>
    Array.isArray(value)
      ? value.join(", ") || "none"
      : Object.entries(value)
          .map(([key, item]) => `${key} carries ${words(item)}`)
          .join("; ");
  return (
    <span class="suggestion">
      Suggested:
      {Object.entries(keys).map(([key, value]) => (
        <span>
          {" "}
          {key} <code>{shorten(words(value), 160)}</code>
        </span>
      ))}
    </span>
  );
}

/** A long warning goes on to list what the interface form shows anyway. */
function gistOf({ message, severity }: Fault): string {
  const isLong = severity === "warning" && message.length > LONGEST_MESSAGE;
  return isLong ? message.replace(/\. [A-Z].*/s, ".") : message;
}

export function Faults({ draft, faults, onChoose, onApply }: Props) {
  if (faults.length === 0) return null;
  return (
    <ul class="faults">
      {faults.map((fault) => (
        <li>
          <button class="fault" title={fault.message} onClick={() => onChoose({ ...fault })}>
            <b class={fault.severity === "error" ? "bad" : "unsure"}>
              {fault.severity === "error" ? "✕ Error" : "△ Warning"}
              {!fault.isGeneral && ` · ${nameOfPart(draft, fault.part)}, line ${fault.line}`}
            </b>{" "}
            {gistOf(fault)}
            {fault.suggestion && <Suggestion keys={fault.suggestion} />}
          </button>
          {onApply && fault.suggestion && (
            <button onClick={() => onApply(fault.suggestion!)}>Apply</button>
          )}
        </li>
      ))}
    </ul>
  );
}
