/** The texts under edit, and the request that they make. */
import type { Sources, Uppaal } from "../api/documents";
import { formatJson, parseObject } from "../json";
import { withNewlines } from "../ui/files";

/** As typed. Each may be empty, for the server's default. */
export interface Settings {
  seconds?: string;
  memory_mb?: string;
  tester_clocks?: string;
  tolerance?: string;
}

export interface Draft {
  specification: string;
  purpose: string;
  /** A UPPAAL file is edited apart from its specification, which then holds only the interface. */
  source: string | null;
  /** The text of a .q file. */
  queries?: string;
  settings?: Settings;
}
export type Part = "specification" | "purpose" | "source";

export function isXml(source: string): boolean {
  return source.trimStart().startsWith("<");
}

export function nameOfPart({ source }: Draft, part: Part): string {
  if (part === "source") return isXml(source ?? "") ? "XML" : "XTA";
  return part === "purpose" ? "Purpose" : "Specification";
}

export function aboutOf(draft: Draft): { name?: string; description?: string } {
  const { name, description } = parseObject<Uppaal>(draft.specification) ?? {};
  const textOf = (value: unknown) => (typeof value === "string" && value ? value : undefined);
  return { name: textOf(name), description: textOf(description) };
}

export function draftOf({ specification, purpose }: Sources): Draft {
  const { source, ...rest } = specification as Uppaal;
  return {
    specification: formatJson(rest),
    purpose: purpose ? formatJson(purpose) : "",
    source: source === undefined ? null : withNewlines(source),
  };
}

/** One document that stands alone, on the lines that it has in its editor. */
export function specificationText({ specification, source }: Draft): string {
  if (source === null) return specification;
  return specification.replace(
    /(\S)(\s*)\}\s*$/,
    (_, last: string, space: string) =>
      `${last}${last === "{" ? "" : ","}${space}"source": ${JSON.stringify(source)}}`,
  );
}

/**
 * The members of a request, as text, so that the server also sees duplicate keys. Each document
 * starts on a line of its own. Both must be well-formed.
 */
export function requestMembers(draft: Draft, withPurpose: boolean): string {
  const purpose = withPurpose && draft.purpose.trim() ? `,"purpose":\n${draft.purpose}` : "";
  return `"specification":\n${specificationText(draft)}${purpose}`;
}
