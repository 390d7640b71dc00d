// Doubles side by side, in the widest registers that the target has.
#pragma once

#include <cmath>
#include <cstdint>

#ifdef __AVX__
#include <immintrin.h>
#endif

#if defined(__AVX512F__)
constexpr int WIDTH = 8;
#elif defined(__AVX__)
constexpr int WIDTH = 4;
#else
constexpr int WIDTH = 2;
#endif
using Vector = double __attribute__((vector_size(8 * WIDTH)));
using Words = uint64_t __attribute__((vector_size(8 * WIDTH)));

// One bit for each lane in which |x| ≥ limit.
inline unsigned lanesBeyond(Vector x, Vector limit) {
  const Vector size = Vector(Words(x) & INT64_MAX);
#if defined(__AVX512F__)
  return _mm512_cmp_pd_mask(size, limit, _CMP_GE_OQ);
#elif defined(__AVX__)
  return _mm256_movemask_pd(Vector(size >= limit));
#else
  return (size[0] >= limit[0]) | (size[1] >= limit[1]) << 1;
#endif
}

// Under -Ofast this loop becomes one call to libmvec.
inline Vector vectorExp(Vector x) {
  Vector result;
#pragma omp simd
  for (int lane = 0; lane < WIDTH; lane++) result[lane] = std::exp(x[lane]);
  return result;
}

// Two registers of paths, so that one computes while the other waits for its last result.
struct Lanes {
  Vector low, high;

  Lanes() = default;
  Lanes(Vector low, Vector high) : low(low), high(high) {}
  Lanes(double x) : low(x - Vector{}), high(low) {}

  double operator[](int lane) const { return lane < WIDTH ? low[lane] : high[lane - WIDTH]; }
  friend Lanes operator+(Lanes a, Lanes b) { return {a.low + b.low, a.high + b.high}; }
  friend Lanes operator-(Lanes a, Lanes b) { return {a.low - b.low, a.high - b.high}; }
  friend Lanes operator*(Lanes a, Lanes b) { return {a.low * b.low, a.high * b.high}; }
  friend Lanes operator/(Lanes a, Lanes b) { return {a.low / b.low, a.high / b.high}; }
  friend Lanes exp(Lanes x) { return {vectorExp(x.low), vectorExp(x.high)}; }
  void operator+=(Lanes other) { *this = *this + other; }
  void operator-=(Lanes other) { *this = *this - other; }
  void operator*=(Lanes other) { *this = *this * other; }
};
constexpr int LANES = 2 * WIDTH;
