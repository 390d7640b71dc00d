/** Gauss–Legendre with five points on each panel. */
export function integrate(f, from, to, panels = 400) {
  const inner = Math.sqrt(5 - 2 * Math.sqrt(10 / 7)) / 3;
  const outer = Math.sqrt(5 + 2 * Math.sqrt(10 / 7)) / 3;
  const weight = (sign) => (322 + sign * 13 * Math.sqrt(70)) / 900;
  const half = (to - from) / (2 * panels);
  let sum = 0;
  for (let panel = 0; panel < panels; panel++) {
    const at = (x) => f(from + half * (2 * panel + 1 + x));
    sum +=
      (128 / 225) * at(0) +
      weight(1) * (at(inner) + at(-inner)) +
      weight(-1) * (at(outer) + at(-outer));
  }
  return sum * half;
}
