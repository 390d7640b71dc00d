import { setFlagsFromString } from "node:v8";

/**
 * Suits V8 to a run. The command owns its process, so it may; the library leaves its host alone.
 * The heap would otherwise grow to four times what is live. And with less inlining the code that
 * writes tapes is optimised sooner, which is most of a small run.
 */
export function tuneEngine(): void {
  setFlagsFromString("--heap-growing-percent=20");
  setFlagsFromString("--max-inlined-bytecode-size-cumulative=150");
}
