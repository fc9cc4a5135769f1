import { useRef, useState } from "preact/hooks";

/** A line for the shell. Where the clipboard is closed to the page, it is selected instead. */
export function Command({ text }: { text: string }) {
  const line = useRef<HTMLPreElement>(null);
  const [copied, setCopied] = useState<string>();
  const copy = async () => {
    try {
      await navigator.clipboard.writeText(text);
      setCopied(text);
    } catch {
      getSelection()?.selectAllChildren(line.current!);
    }
  };
  return (
    <div class="command">
      <pre ref={line}>
        {text.split(/( +)/).map((part) => (part.trim() ? <span>{part}</span> : part))}
      </pre>
      <button aria-live="polite" onClick={() => void copy()}>
        {copied === text ? "Copied" : "Copy"}
      </button>
    </div>
  );
}
