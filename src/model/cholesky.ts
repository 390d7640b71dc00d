/** A pivot below this share of its variance is rounding noise: the variable adds no new risk. */
const SINGULAR = 1e-14;

/**
 * The lower triangle L with L·Lᵀ = covariance. The matrix may be singular (|ρ| = 1, a zero
 * volatility); a variable that its predecessors explain then gets a zero column.
 */
export function cholesky(covariance: readonly (readonly number[])[]): number[][] {
  const factor: number[][] = [];
  covariance.forEach((covariances, i) => {
    const row: number[] = [];
    const variance = covariances[i]!;
    let unexplained = variance;
    for (let j = 0; j < i; j++) {
      const earlier = factor[j]!;
      const residual = row.reduce((rest, value, k) => rest - value * earlier[k]!, covariances[j]!);
      // Dividing by a tiny pivot magnifies rounding, which must not add variance.
      const most = Math.sqrt(Math.max(unexplained, 0));
      const loading = earlier[j]! > 0 ? Math.max(-most, Math.min(most, residual / earlier[j]!)) : 0;
      row.push(loading);
      unexplained -= loading * loading;
    }
    row.push(unexplained > SINGULAR * variance ? Math.sqrt(unexplained) : 0);
    factor.push(row);
  });
  return factor;
}
