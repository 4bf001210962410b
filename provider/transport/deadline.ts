const STEPS = 10;

export interface Deadline {
  /** Starts the time again. */
  refresh(): void;
  cancel(): void;
}

/** A timer that counts in steps, so that a long render, during which we read no socket, is not blamed on a host. */
export function setDeadline(milliseconds: number, expire: () => void): Deadline {
  let steps = 0;
  const timer = setInterval(() => {
    if (++steps < STEPS) return;
    clearInterval(timer);
    expire();
  }, milliseconds / STEPS);
  return {
    refresh: () => {
      steps = 0;
    },
    cancel: () => clearInterval(timer),
  };
}
