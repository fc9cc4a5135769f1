/** Chooses the test interface of a UPPAAL file, by editing the specification's lists. */
import { post, v1 } from "../api/client";
import type { Network, Outline } from "../api/documents";
import { useLoad } from "../ui/hooks";
import { Loaded, Table } from "../ui/parts";
import { shorten } from "../words";
import { formatJson, parseObject } from "./draft";

type TestInterface = Pick<Network, "inputs" | "outputs" | "environment">;
type List = keyof TestInterface;
interface Props {
  xml: string;
  specification: string;
  inferred: TestInterface | null;
  onChange: (specification: string) => void;
}

export function InterfaceForm({ xml, specification, inferred, onChange }: Props) {
  const outline = useLoad(
    (signal) => post<Outline>(v1`outline`, { format: "uppaal", source: xml }, signal),
    [xml],
  );
  const document = parseObject<TestInterface>(specification);
  if (!document) return <p class="empty">Mend the specification's JSON first.</p>;
  const isInferred = !document.inputs && !document.outputs;
  const listed = (list: List) => {
    const names = document[list] ?? (isInferred ? inferred?.[list] : []);
    return Array.isArray(names) ? names : [];
  };

  /** `group` is the array or template that `name` belongs to, and `members` are all of those. */
  function box(list: List, name: string, group: string, members: string[]) {
    const covered = name === group ? members : [name];
    const expand = (names: string[]) => names.flatMap((each) => (each === group ? members : each));
    const without = (names: string[]) =>
      names.some((each) => each === group || covered.includes(each))
        ? expand(names).filter((each) => !covered.includes(each))
        : names;
    const ticked = covered.filter((each) => expand(listed(list)).includes(each)).length;
    const toggle = () => {
      const lists: TestInterface =
        list === "environment"
          ? {}
          : { inputs: without(listed("inputs")), outputs: without(listed("outputs")) };
      lists[list] = [...without(listed(list)), ...(ticked === covered.length ? [] : [name])];
      onChange(formatJson({ ...document, ...lists }));
    };
    return (
      <input
        type="checkbox"
        aria-label={`${name} in ${list}`}
        checked={ticked === covered.length}
        indeterminate={ticked > 0 && ticked < covered.length}
        onChange={toggle}
      />
    );
  }

  const names = (processes: string[]) => (
    <span class="muted">{shorten(processes.join(", "), 20) || "–"}</span>
  );
  return (
    <div class="interface">
      <Loaded from={outline}>
        {({ channels, processes }) => (
          <>
            <p class="note">
              The tester sends the inputs and observes the outputs. Other channels are hidden.
              {isInferred && " Until you tick one, they are inferred."}
            </p>
            <Table
              columns={["Channel", "Input", "Output", "Sent by", "Received by"]}
              rows={channels.map(({ name, elements, senders, receivers }) => {
                const members = elements.length > 0 ? elements : [name];
                return [
                  <code>
                    {name}
                    {elements.length > 0 && "[]"}
                  </code>,
                  box("inputs", name, name, members),
                  box("outputs", name, name, members),
                  names(senders),
                  names(receivers),
                ];
              })}
            />
            <Table
              columns={["Process", "Environment", "Template"]}
              rows={processes.map(({ name, template }) => {
                const siblings = processes
                  .filter((each) => each.template === template)
                  .map((each) => each.name);
                return [
                  <code>{name}</code>,
                  box("environment", name, template, siblings),
                  names([template]),
                ];
              })}
            />
          </>
        )}
      </Loaded>
    </div>
  );
}
