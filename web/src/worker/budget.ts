export interface Budget {
  /** How many workers may exist. Each holds its own Python and HiGHS. */
  readonly workers: number;
  /** How many of them may solve at once. Always fewer, so that one is left for quick operations. */
  readonly solvers: number;
  /** Load a second worker only when a job is waiting for one. */
  readonly lazy?: boolean;
}

/** Two solvers, a spare and one for quick operations; on a phone or a small machine, one of each kind. */
export function deviceBudget(): Budget {
  // A blog or a deck of slides may embed the page many times over.
  if (window.top !== window) return { workers: 2, solvers: 1, lazy: true };
  const gigabytes = (navigator as { deviceMemory?: number }).deviceMemory ?? Number.POSITIVE_INFINITY;
  const handheld = matchMedia("(pointer: coarse) and (hover: none)").matches;
  if (handheld || gigabytes < 4) return { workers: 2, solvers: 1 };
  return navigator.hardwareConcurrency > 1 ? { workers: 4, solvers: 2 } : { workers: 3, solvers: 1 };
}
