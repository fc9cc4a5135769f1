/** Text from the user's files, and back. */

function encodingOf(bytes: Uint8Array): string | undefined {
  const start = new TextDecoder("latin1").decode(bytes.subarray(0, 200));
  if (start.startsWith("ÿþ")) return "utf-16le";
  if (start.startsWith("þÿ")) return "utf-16be";
  return /^<\?xml[^>]*encoding=["'](?!utf)([\w-]+)/i.exec(start)?.[1];
}

function decode(bytes: Uint8Array): string {
  try {
    return new TextDecoder(encodingOf(bytes) ?? "utf-8", { fatal: true }).decode(bytes);
  } catch {
    return new TextDecoder("windows-1252").decode(bytes);
  }
}

/** The editor knows only \n, and places in a text must mean the same to both. */
export function withNewlines(text: string): string {
  return text.replace(/\r\n?/g, "\n");
}

export async function readText(file: File): Promise<string> {
  return withNewlines(decode(new Uint8Array(await file.arrayBuffer())));
}

export function saveFile(content: Blob | string, name: string): void {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([content]));
  link.download = name;
  link.click();
  URL.revokeObjectURL(link.href);
}
