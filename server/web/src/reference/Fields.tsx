import { useState } from "preact/hooks";
import type { Schema } from "./openapi";

/** The Markdown that the descriptions use: paragraphs, `code` and **bold**. */
export function Prose({ text = "" }: { text?: string }) {
  const inline = (part: string) =>
    part.startsWith("`") ? (
      <code>{part.slice(1, -1)}</code>
    ) : part.startsWith("**") ? (
      <b>{part.slice(2, -2)}</b>
    ) : (
      part
    );
  return (
    <>
      {text
        .split("\n\n")
        .filter(Boolean)
        .map((paragraph) => (
          <p>{paragraph.split(/(`[^`]+`|\*\*[^*]+\*\*)/).map(inline)}</p>
        ))}
    </>
  );
}

function typeOf(schema: Schema): string {
  const values = schema.enum ?? (schema.const === undefined ? undefined : [schema.const]);
  if (values) return values.map((value) => JSON.stringify(value)).join(" | ");
  if (schema.items) return `list of ${typeOf(schema.items)}`;
  if (schema.type) return [schema.type].flat().join(" | ");
  return [...new Set((schema.oneOf ?? schema.anyOf)?.map(typeOf) ?? ["object"])].join(" | ");
}

/** A schema's members, and then those of its forms, where it has several. */
function membersOf(schema: Schema): FieldProps[] {
  if (schema.items) return membersOf(schema.items);
  const own = Object.entries(schema.properties ?? {}).map(([name, member]) => ({
    name,
    schema: member,
    required: schema.required?.includes(name),
  }));
  const forms = (schema.oneOf ?? schema.anyOf ?? []).filter((form) => membersOf(form).length > 0);
  const alternatives =
    forms.length === 1
      ? membersOf(forms[0]!)
      : forms.map((form, index) => ({ name: `form ${index + 1}`, schema: form }));
  return [...(schema.allOf ?? []).flatMap(membersOf), ...own, ...alternatives];
}

interface FieldProps {
  name: string;
  schema: Schema;
  required?: boolean;
}

export function Field({ name, schema, required }: FieldProps) {
  const [open, setOpen] = useState(false);
  const line = (
    <>
      <code>
        <b>{name}</b>
      </code>{" "}
      <span class="muted">
        {typeOf(schema)}
        {required && ", required"}
        {schema.default !== undefined && `, default ${JSON.stringify(schema.default)}`}
      </span>
      <Prose text={schema.description} />
    </>
  );
  if (membersOf(schema).length === 0) return <div class="field">{line}</div>;
  return (
    <details class="field" onToggle={(event) => setOpen(event.currentTarget.open)}>
      <summary>{line}</summary>
      {open && <Fields schema={schema} />}
    </details>
  );
}

export function Fields({ schema }: { schema: Schema }) {
  return (
    <div class="fields">
      {membersOf(schema).map((member) => (
        <Field {...member} />
      ))}
    </div>
  );
}
