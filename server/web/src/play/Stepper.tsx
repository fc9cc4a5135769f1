/** Moves to and fro in a trace. The position is the number of steps taken. */
interface Props {
  position: number;
  length: number;
  onMove: (position: number) => void;
}

export function Stepper({ position, length, onMove }: Props) {
  // A button that is really disabled would drop the keyboard's focus at either end.
  const button = (label: string, shape: string, target: number) => {
    const isIdle = target < 0 || target > length || target === position;
    return (
      <button
        aria-label={label}
        title={label}
        aria-disabled={isIdle}
        onClick={() => isIdle || onMove(target)}
      >
        <svg width="12" height="12" aria-hidden="true">
          <path d={shape} />
        </svg>
      </button>
    );
  };
  return (
    <div class="stepper" role="group" aria-label="Position in the trace">
      {button("To the start", "M1,1h2v10h-2ZM11,1v10l-8,-5Z", 0)}
      {button("Step back", "M10,1v10l-8,-5Z", position - 1)}
      <span>
        {position} of {length}
      </span>
      {button("Step forward", "M2,1v10l8,-5Z", position + 1)}
      {button("To the end", "M9,1h2v10h-2ZM1,1v10l8,-5Z", length)}
    </div>
  );
}
