// The plain C++ peer: path by path, with the standard library's generator and exponential.
#include <random>

#include "backtest.hpp"

static std::vector<Errors> simulate(const Tables& tables, size_t paths, uint64_t seed) {
  std::mt19937_64 generator(seed);
  std::normal_distribution<double> normal;
  double normals[5];
  const auto draw = [&] {
    for (double& z : normals) z = normal(generator);
    return normals;
  };
  std::vector<Holding<double>> holdings(tables.job.periods);
  std::vector<Errors> errors(paths);
  for (Errors& path : errors) path = backtest(tables, holdings.data(), draw);
  return errors;
}

int main(int argc, char** argv) { return runPeer(argc, argv, simulate); }
