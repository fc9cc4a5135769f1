import { remove, v1 } from "../api/client";
import { view } from "../route";
import { Confirm } from "./Confirm";

const KINDS: Record<string, [noun: string, consequence: string]> = {
  specifications: ["specification", "The jobs and strategies that came from it keep their copy."],
  jobs: ["job", "If it is still running, it is cancelled. Its strategy or suite stays."],
  strategies: ["strategy", "Its runs stay, but no new one can start."],
  suites: ["suite", "Its tests go with it. Their runs stay."],
  runs: ["run", "Its trace and its verdict are lost."],
};

interface Props {
  /** Such as runs/ID. */
  of: string;
  name?: string;
  /** Without this, it stands on the item's own page, which then gives way to the list. */
  onDeleted?: () => void;
}

export function DeleteButton({ of, name, onDeleted }: Props) {
  const [kind = "", id = ""] = of.split("/");
  const [noun, consequence] = KINDS[kind]!;
  return (
    <Confirm
      verb="Delete"
      quiet
      question={`Delete this ${noun}${name ? ` of “${name}”` : ""}?`}
      consequence={consequence}
      action={() =>
        remove(v1`${kind}/${id}`).then(onDeleted ?? (() => location.replace(view`${kind}`)))
      }
    />
  );
}
