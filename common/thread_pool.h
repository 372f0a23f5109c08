#pragma once

#include <functional>
#include <memory>

namespace raptor {

/// Boost.Asio's pool, whose idle threads sleep. Those of oneTBB and OpenMP spin for longer than a replan
/// takes.
class ThreadPool {
 public:
  /// `threads` counts the caller's own.
  explicit ThreadPool(int threads);
  ~ThreadPool();
  ThreadPool(const ThreadPool&) = delete;
  ThreadPool& operator=(const ThreadPool&) = delete;

  /// Runs `task` for 0 to `count` - 1, and returns when all are done. It never waits for a thread that has
  /// not started on one, so a busy machine makes it no slower than a single thread.
  void forEach(size_t count, const std::function<void(size_t)>& task);

 private:
  struct Helpers;
  size_t helper_count_;
  std::unique_ptr<Helpers> helpers_;
};

}  // namespace raptor
