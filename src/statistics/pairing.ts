import type { Figure } from "./figure.js";
import { covariance, meanOf, mergeMoments, type Moments, momentsOf } from "./moments.js";

/** Differences between a sample a and a sample b, path by path, so that the noise they share cancels. */
export class Pairing {
  /** Of a − b and a + b, whose covariance is Var a − Var b with no digits lost to cancellation. */
  #moments: Moments | undefined;

  get paths(): number {
    return this.#moments?.count ?? 0;
  }

  add(a: Float64Array, b: Float64Array): void {
    const [gaps, sums] = [new Float64Array(a.length), new Float64Array(a.length)];
    for (let path = 0; path < a.length; path++) {
      gaps[path] = a[path]! - b[path]!;
      sums[path] = a[path]! + b[path]!;
    }
    const part = momentsOf(gaps, sums);
    this.#moments = this.#moments ? mergeMoments(this.#moments, part) : part;
  }

  meanDifference(): Figure {
    return meanOf(this.#moments!);
  }

  varianceDifference(): Figure | null {
    return covariance(this.#moments!);
  }

  varianceOfB(): number | null {
    const { count, aa, ab, bb } = this.#moments!;
    return count < 2 ? null : Math.max(0, aa - 2 * ab + bb) / 4 / (count - 1);
  }
}
