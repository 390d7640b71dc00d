// What the C++ peers share around the simulation: arguments, tables, the clock and the result.
#pragma once

#include <array>
#include <chrono>
#include <cmath>
#include <cstdint>
#include <cstdio>
#include <filesystem>
#include <fstream>
#include <string>
#include <vector>

// The records that coefficients.ts writes, field for field.
struct Rate {
  double initial, decay, duration, rateDrift, integralDrift;
};
struct Job {
  double periods, stepsPerPeriod, rebalanceSteps;
  double initialValue, floatingAmount, fixedAmount;
  Rate domestic, foreign;
  double spread, fxSpot, fxDrift;
  double cholesky[5][5];
};
struct Move {
  double domesticLoading, domesticDrift, foreignLoading, foreignDrift;
};
struct Legs {
  double floatingConstant, floatingDomestic, floatingForeign;
  double fixedConstant, fixedForeign, foreignRatio;
};

struct Tables {
  Job job;
  std::vector<Move> moves;
  std::vector<Legs> legs;
  std::vector<double> zigguratEdges;
};

// One path's terminal errors under H0, Hd and Hdf.
using Errors = std::array<double, 3>;

template <class Record>
std::vector<Record> readTable(const std::filesystem::path& file) {
  std::vector<Record> records(std::filesystem::file_size(file) / sizeof(Record));
  std::ifstream(file, std::ios::binary)
      .read(reinterpret_cast<char*>(records.data()), records.size() * sizeof(Record));
  return records;
}

inline void printResult(double seconds, const std::vector<Errors>& errors) {
  const double n = errors.size();
  double variance[3], stdErr[3];
  for (int hedge = 0; hedge < 3; hedge++) {
    double mean = 0, second = 0, fourth = 0;
    for (const Errors& path : errors) mean += path[hedge] / n;
    for (const Errors& path : errors) {
      const double square = (path[hedge] - mean) * (path[hedge] - mean);
      second += square / n;
      fourth += square * square / n;
    }
    variance[hedge] = second * n / (n - 1);
    stdErr[hedge] = std::sqrt((fourth - second * second) / n);
  }
  std::printf(R"({"seconds":%.9g,"paths":%zu,"variance":{"H0":%.17g,"Hd":%.17g,"Hdf":%.17g},)"
              R"("varianceStdErr":{"H0":%.17g,"Hd":%.17g,"Hdf":%.17g}})"
              "\n",
              seconds, errors.size(), variance[0], variance[1], variance[2], stdErr[0], stdErr[1],
              stdErr[2]);
}

using Simulate = std::vector<Errors>(const Tables& tables, size_t paths, uint64_t seed);

inline int runPeer(int argc, char** argv, Simulate simulate) {
  if (argc != 4) {
    std::fprintf(stderr, "usage: %s TABLES PATHS SEED\n", argv[0]);
    return 2;
  }
  const std::filesystem::path folder = argv[1];
  const Tables tables{readTable<Job>(folder / "job.f64").at(0),
                      readTable<Move>(folder / "moves.f64"), readTable<Legs>(folder / "legs.f64"),
                      readTable<double>(folder / "ziggurat.f64")};
  const auto start = std::chrono::steady_clock::now();
  const std::vector<Errors> errors = simulate(tables, std::stoull(argv[2]), std::stoull(argv[3]));
  const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start;
  printResult(elapsed.count(), errors);
  return 0;
}
