import { type Draft, nameOfPart } from "./draft";
import type { Fault } from "./review";

interface Props {
  draft: Draft;
  faults: Fault[];
  onChoose: (fault: Fault) => void;
  /** Takes the keys that a warning suggests for the specification. */
  onApply?: (suggestion: object) => void;
}

export function Faults({ draft, faults, onChoose, onApply }: Props) {
  if (faults.length === 0) return null;
  return (
    <ul class="faults">
      {faults.map((fault) => (
        <li>
          <button class="fault" onClick={() => onChoose({ ...fault })}>
            <b class={fault.severity === "error" ? "bad" : "unsure"}>
              {fault.severity === "error" ? "✕ Error" : "△ Warning"}
              {!fault.isGeneral && ` · ${nameOfPart(draft, fault.part)}, line ${fault.line}`}
            </b>{" "}
            {fault.message}
          </button>
          {onApply && fault.suggestion && (
            <button
              title={JSON.stringify(fault.suggestion)}
              onClick={() => onApply(fault.suggestion!)}
            >
              Apply
            </button>
          )}
        </li>
      ))}
    </ul>
  );
}
