// Standard normals in bulk: a xoshiro256+ stream in each lane, feeding a 1,024-layer ziggurat.
#pragma once

#include <random>

#include "lanes.hpp"

struct Xoshiro {
  Words a, b, c, d;

  Words next() {
    const Words result = a + d, shifted = b << 17;
    c ^= a;
    d ^= b;
    b ^= c;
    a ^= d;
    c ^= shifted;
    d = d << 45 | d >> 19;
    return result;
  }
};

class Normals {
 public:
  Normals(const double* zigguratEdges, uint64_t seed) : edges(zigguratEdges), spare(seed) {
    for (Words* words : {&streams.a, &streams.b, &streams.c, &streams.d}) {
      for (int lane = 0; lane < WIDTH; lane++) (*words)[lane] = spare();
    }
  }

  // Draws and scales without a branch, then returns to the 0.4% that were not accepted at once.
  template <int VECTORS>
  [[gnu::noinline]] void fill(Vector (&out)[VECTORS]) {
    Words layers[VECTORS];
    Xoshiro generator = streams;
    for (int i = 0; i < VECTORS; i++) {
      const Words words = generator.next();
      layers[i] = layerOf(words);
      out[i] = signedUniform<Vector>(words);
    }
    streams = generator;

    constexpr int GROUP = 64 / WIDTH;
    static_assert(VECTORS % GROUP == 0);
    for (int first = 0; first < VECTORS; first += GROUP) {
      uint64_t doubtful = 0;
#pragma GCC unroll 8
      for (int k = 0; k < GROUP; k++) {
        const auto [outer, inner] = lookUp(reinterpret_cast<const uint64_t*>(&layers[first + k]));
        out[first + k] *= outer;
        doubtful |= uint64_t{lanesBeyond(out[first + k], inner)} << k * WIDTH;
      }
      for (; doubtful; doubtful &= doubtful - 1) {
        const int bit = __builtin_ctzll(doubtful), i = first + bit / WIDTH, lane = bit % WIDTH;
        out[i][lane] = finish(out[i][lane], layers[i][lane]);
      }
    }
  }

 private:
  const double* edges;
  Xoshiro streams;
  std::mt19937_64 spare;  // Seeds the streams and serves the rare slow path.

  // Bits 2 to 11: the lowest two are the weakest of xoshiro256+.
  template <class Word>
  static Word layerOf(Word word) {
    return word >> 2 & 1023;
  }

  // The top 52 bits as the mantissa of a number in [2, 4), moved to [−1, 1).
  template <class Real, class Word>
  static Real signedUniform(Word word) {
    return __builtin_bit_cast(Real, word >> 12 | uint64_t{1} << 62) - 3;
  }

  // edges[layer] and edges[layer + 1] in each lane.
  std::pair<Vector, Vector> lookUp(const uint64_t* layers) const {
#if defined(__AVX512F__)
    const __m512i index = _mm512_load_si512(layers);
    return {_mm512_i64gather_pd(index, edges, 8), _mm512_i64gather_pd(index, edges + 1, 8)};
#elif defined(__AVX__)
    // The two are neighbours, so four loads and two shuffles beat two gathers.
    const Vector even = _mm256_loadu2_m128d(edges + layers[2], edges + layers[0]);
    const Vector odd = _mm256_loadu2_m128d(edges + layers[3], edges + layers[1]);
    return {_mm256_unpacklo_pd(even, odd), _mm256_unpackhi_pd(even, odd)};
#else
    const double *first = edges + layers[0], *second = edges + layers[1];
    return {Vector{first[0], second[0]}, Vector{first[1], second[1]}};
#endif
  }

  double positiveUniform() { return ((spare() >> 11) + 1) * 0x1p-53; }

  static double density(double x) { return std::exp(-x * x / 2); }

  // The rest of the ziggurat, for a point x in a given layer.
  double finish(double x, int layer) {
    while (std::abs(x) >= edges[layer + 1]) {
      if (layer == 0) return std::copysign(tail(), x);
      const double low = density(edges[layer]), high = density(edges[layer + 1]);
      if (low + positiveUniform() * (high - low) < density(x)) break;
      const uint64_t word = spare();
      layer = layerOf(word);
      x = signedUniform<double>(word) * edges[layer];
    }
    return x;
  }

  double tail() {
    for (;;) {
      const double excess = -std::log(positiveUniform()) / edges[1];
      if (-2 * std::log(positiveUniform()) > excess * excess) return edges[1] + excess;
    }
  }
};
