// Vector code chosen at run time. A kernel is written once, as plain loops that the compiler vectorises:
// for the baseline (SSE2 on x86-64, NEON on ARM), and on x86-64 a second time for AVX2. Neither copy fuses
// multiplies with adds, so both give the same bits.
#pragma once

#include <atomic>

namespace raptor::simd {

/// Tests clear this to compare the two copies.
inline std::atomic<bool> allow_avx2{true};

#if defined(__x86_64__)
template <class Kernel>
__attribute__((target("avx2"), flatten)) void runAvx2(const Kernel& kernel) {
  kernel();
}
#endif

template <class Kernel>
void run(const Kernel& kernel) {
#if defined(__x86_64__)
  if (allow_avx2 && __builtin_cpu_supports("avx2")) return runAvx2(kernel);
#endif
  kernel();
}

}  // namespace raptor::simd
