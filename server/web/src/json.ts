/** JSON as people write it. */
const LINE_WIDTH = 100;

function oneLine(value: unknown): string {
  return JSON.stringify(value, null, 1).replace(/,\n */g, ", ").replace(/\n */g, "");
}

/** JSON in which whatever fits on a line stays on one, as people write models. */
export function formatJson(value: unknown, indent = ""): string {
  const flat = oneLine(value);
  if (typeof value !== "object" || !value || (indent && indent.length + flat.length <= LINE_WIDTH))
    return flat;
  const inner = `${indent}  `;
  const isArray = Array.isArray(value);
  const lines = Object.entries(value).map(
    ([key, item]) =>
      `${inner}${isArray ? "" : `${JSON.stringify(key)}: `}${formatJson(item, inner)}`,
  );
  return `${isArray ? "[" : "{"}\n${lines.join(",\n")}\n${indent}${isArray ? "]" : "}"}`;
}

/** The object that a text holds, if it holds one. */
export function parseObject<Shape extends object>(text: string): Shape | undefined {
  try {
    const value: unknown = JSON.parse(text);
    return typeof value === "object" && value && !Array.isArray(value)
      ? (value as Shape)
      : undefined;
  } catch {
    return undefined;
  }
}
