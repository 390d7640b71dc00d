import { readFileSync } from "node:fs";
import { join } from "node:path";

function read(...path: string[]): string {
  try {
    return readFileSync(join(...path), "utf8");
  } catch {
    return "";
  }
}

/** A group may run for `quota` in every `period`. Without a limit, that is "max" or −1. */
function quotaOf(group: string): number {
  const limit =
    read(group, "cpu.max") ||
    `${read(group, "cpu.cfs_quota_us")} ${read(group, "cpu.cfs_period_us")}`;
  const [quota = NaN, period = NaN] = limit.trim().split(/\s+/).map(Number);
  return quota > 0 && period > 0 ? quota / period : Infinity;
}

/**
 * How many cores' worth of time Linux's control groups allow this process, which is how containers
 * are limited. It is the tightest limit on the process's own group or on any above it.
 */
export function cpuQuota(root = "/"): number {
  const quotas = read(root, "proc/self/cgroup")
    .split("\n")
    .flatMap((line) => {
      // Version 2 has one tree, and names no controllers. Version 1 has a tree for each.
      const [, controllers, path] = /^\d+:(|(?:[^:]*,)?cpu(?:,[^:]*)?):(.*)$/.exec(line) ?? [];
      if (path === undefined) return [];
      const tree = join(root, "sys/fs/cgroup", controllers ? "cpu" : "");
      const names = path.split("/");
      return names.map((_, depth) => quotaOf(join(tree, ...names.slice(0, depth + 1))));
    });
  return Math.min(...quotas);
}
