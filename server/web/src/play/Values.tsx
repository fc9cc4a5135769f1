/** The variables and clocks of a snapshot. */
import type { Snapshot } from "../api/documents";
import { formatWindow } from "../words";

type Row = [name: string, value: string];

/** Three or more in a row become a range: "0, 4…7". */
function formatValues(values: number[]): string {
  const isInside = (index: number) =>
    values[index - 1] === values[index]! - 1 && values[index + 1] === values[index]! + 1;
  const text = values
    .map((value, index) =>
      isInside(index) ? "" : `${index === 0 ? "" : isInside(index - 1) ? "…" : ", "}${value}`,
    )
    .join("");
  return values.length > 1 ? `{${text}}` : text;
}

/** The cells of an array share a row, unless the first ones are not listed. */
export function variableRows(variables: Snapshot["variables"]): Row[] {
  const rows: { name: string; cells?: string[]; value?: string }[] = [];
  for (const [name, values] of Object.entries(variables)) {
    const [, array, index] = /^(.*)\[(\d+)\]$/.exec(name) ?? [];
    const last = rows.at(-1);
    const value = formatValues(values);
    if (array && index === "0") rows.push({ name: array, cells: [value] });
    else if (last?.name === array && last?.cells?.length === Number(index)) last.cells.push(value);
    else rows.push({ name, value });
  }
  return rows.map(({ name, cells, value }) => [name, value ?? `[${cells!.join(", ")}]`]);
}

export function clockRows(clocks: Snapshot["clocks"]): Row[] {
  return Object.entries(clocks).map(([name, ranges]) => [
    name,
    ranges
      .map((range) => (range.earliest === range.latest ? range.earliest : formatWindow(range)))
      .join(" or "),
  ]);
}

function ValueTable({ title, rows }: { title: string; rows: Row[] }) {
  if (rows.length === 0) return null;
  return (
    <table>
      <caption>{title}</caption>
      <tbody>
        {rows.map(([name, value]) => (
          <tr key={name}>
            <th scope="row">{name}</th>
            <td>{value}</td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}

export function Values({ snapshot }: { snapshot: Snapshot }) {
  return (
    <div class="values">
      <ValueTable title="Variables" rows={variableRows(snapshot.variables)} />
      <ValueTable title="Clocks" rows={clockRows(snapshot.clocks)} />
      {snapshot.partial && (
        <p class="note">
          Not every value could be followed this far. These are the ones that bear on what happens
          next.
        </p>
      )}
    </div>
  );
}
