import { allFinite } from "../statistics/tally.js";
import { overflowError } from "../studies/overflow.js";
import { type Block, type BlockResult, type BlockSource, inOrder } from "./blocks.js";
import type { TaskOptions } from "./options.js";

/** What asks for blocks: a study's tables, or a shard. */
export interface Consumer {
  /** The blocks that it wants, in order. Each is asked for only when there is room to start it. */
  readonly blocks: Iterator<Block>;
  /** How many path-steps it expects to take in all. */
  readonly pathSteps: number;
  /** Whether it no longer wants a block that it asked for. */
  isSurplus?(block: Block): boolean;
  add?(block: Block, result: BlockResult): void;
}

/**
 * The one loop of a run. Blocks reach the consumer strictly in order, which makes every bit of the
 * result, and the block at which a target error is met, independent of how the work was spread.
 */
export async function feed(
  consumer: Consumer,
  source: BlockSource,
  { signal, onProgress }: TaskOptions,
): Promise<void> {
  let [done, restored] = [0, 0];
  const underWay = new Set<Block>();
  const start = (block: Block): Promise<BlockResult> => {
    underWay.add(block);
    return source.compute(block, (preparing) => {
      const [next] = underWay;
      if (block === next) onProgress?.({ done, restored, total: consumer.pathSteps, preparing });
    });
  };

  const finished = inOrder(consumer.blocks, start, () => source.capacity, signal);
  for await (const [block, result] of finished) {
    underWay.delete(block);
    if (consumer.isSurplus?.(block)) continue;
    if (!allFinite(result.tallies)) throw overflowError(block.scenario);
    consumer.add?.(block, result);
    done += block.pathSteps;
    if (source.isSaved?.(block)) restored += block.pathSteps;
    onProgress?.({ done, restored, total: consumer.pathSteps });
    if (done >= consumer.pathSteps) return;
  }
}
