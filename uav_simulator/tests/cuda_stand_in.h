// Enough of CUDA's runtime for g++ to run the real kernels, one thread after another. It shows that their
// indexing and their arithmetic are right, but nothing of races, or of a device's own rounding.
#pragma once

#include <algorithm>
#include <cstdlib>
#include <cstring>

#define __global__

enum cudaError_t { cudaSuccess };
enum cudaMemcpyKind { cudaMemcpyHostToDevice, cudaMemcpyDeviceToHost };

struct CudaIndex {
  int x;
};
inline CudaIndex blockIdx, blockDim, threadIdx;

inline const char* cudaGetErrorString(cudaError_t /*error*/) { return ""; }
inline cudaError_t cudaGetLastError() { return cudaSuccess; }

inline cudaError_t cudaGetDeviceCount(int* count) {
  *count = 1;
  return cudaSuccess;
}

/// The memory holds NaNs, so that a pixel that no thread writes will show.
template <class T>
cudaError_t cudaMalloc(T** data, size_t bytes) {
  *data = static_cast<T*>(std::memset(std::malloc(bytes), 0xFF, bytes));
  return cudaSuccess;
}

inline cudaError_t cudaFree(void* data) {
  std::free(data);
  return cudaSuccess;
}

inline cudaError_t cudaMemcpy(void* to, const void* from, size_t bytes, cudaMemcpyKind /*kind*/) {
  std::memcpy(to, from, bytes);
  return cudaSuccess;
}

inline int __float_as_int(float value) {
  int bits = 0;
  std::memcpy(&bits, &value, sizeof bits);
  return bits;
}

inline void atomicMin(int* place, int value) {
  int old = 0;
  std::memcpy(&old, place, sizeof old);
  if (value < old) std::memcpy(place, &value, sizeof value);
}

template <class... Parameters, class... Arguments>
void launch(void (*kernel)(Parameters...), int blocks, int threads, Arguments... arguments) {
  blockDim.x = threads;
  for (blockIdx.x = 0; blockIdx.x < blocks; ++blockIdx.x) {
    for (threadIdx.x = 0; threadIdx.x < threads; ++threadIdx.x) kernel(arguments...);
  }
}
