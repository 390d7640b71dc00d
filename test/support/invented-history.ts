/** Invented weekday fixings for 2024, with rate rises, FX swings and a domestic holiday. */
export function inventedHistory() {
  const dates = Array.from({ length: 366 }, (_, day) => new Date(Date.UTC(2024, 0, 1 + day)))
    .filter((date) => date.getUTCDay() % 6 !== 0)
    .map((date) => date.toISOString().slice(0, 10));
  const series = (valueAt) => dates.map((date, day) => ({ date, value: valueAt(day) }));
  const rate = { kind: "rate", dayCount: "ACT/360" };
  return {
    domestic: {
      ...{ ...rate, series: "USD rate", currency: "USD" },
      observations: series(
        (day) => 0.03 + 0.0025 * Math.floor(day / 30) + 0.0002 * Math.sin(day),
      ).filter(({ date }) => date !== "2024-03-15"),
    },
    foreign: {
      ...rate,
      series: "EUR rate",
      currency: "EUR",
      observations: series((day) => -0.005 + 0.005 * Math.floor(day / 45)),
    },
    fx: {
      kind: "fx",
      series: "EURUSD",
      pair: { base: "EUR", quote: "USD" },
      observations: series((day) => 1.1 + 0.08 * Math.sin(day / 9)),
    },
  };
}
