// The vectorised C++ peer: one path in each lane of the widest registers.
#include "backtest.hpp"
#include "lanes.hpp"
#include "normals.hpp"

// Normals are drawn this many steps ahead, few enough to stay in the first-level cache.
constexpr int BUFFERED_STEPS = 128 / LANES;

[[gnu::flatten]] static std::vector<Errors> simulate(const Tables& tables, size_t paths,
                                                     uint64_t seed) {
  Normals normals(tables.zigguratEdges.data(), seed);
  Vector buffer[10 * BUFFERED_STEPS];
  unsigned drawn = 0;
  const auto draw = [&] {
    const unsigned step = drawn++ % BUFFERED_STEPS;
    if (step == 0) normals.fill(buffer);
    const Vector* z = buffer + 10 * step;
    return std::array<Lanes, 5>{
        {{z[0], z[1]}, {z[2], z[3]}, {z[4], z[5]}, {z[6], z[7]}, {z[8], z[9]}}};
  };
  std::vector<Holding<Lanes>> holdings(tables.job.periods);
  std::vector<Errors> errors;
  errors.reserve(paths + LANES);
  while (errors.size() < paths) {
    const auto [h0, hd, hdf] = backtest(tables, holdings.data(), draw);
    for (int lane = 0; lane < LANES; lane++) errors.push_back({h0[lane], hd[lane], hdf[lane]});
  }
  return errors;
}

int main(int argc, char** argv) { return runPeer(argc, argv, simulate); }
